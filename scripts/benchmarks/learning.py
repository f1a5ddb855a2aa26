"""Learned lifetimes: what they cost in time, and whether their stated chances come true."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
from harness import Bench

import wmplan
from wmplan.domain.cohort import Cohort
from wmplan.domain.lifetimes import Weibull
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.pilot import prepared_policy
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.recursion import solve_cohort
from wmplan.planners.lifecycle.run_to_failure import exact_costs
from wmplan.world.own_visits import Assignment
from wmplan.world.steps import total_costs

COSTS = {"gearbox": (150, 550), "generator": (60, 200), "bearing": (80, 260)}
TODAY = date(2027, 1, 1)


def speed(bench: Bench) -> None:
    """`plan` on 1,000 turbines of three parts, whole process"""
    keys, _ = _farm(bench, np.random.default_rng(0), 1000, 10)
    learned = bench.wmplan("plan", bench.spec(keys), repeats=5)
    for part in wmplan.load_spec(bench.spec(keys)).design.components:
        weibull = {"scale": part.lifetime.scale, "shape": part.lifetime.shape}
        keys["components"][part.name]["lifetime"] = {"weibull": weibull}
    stated = bench.wmplan("plan", bench.spec(keys), repeats=5)
    bench.row("With `lifetime: learn`", learned)
    bench.row("With the same lifetimes stated", stated)


def calibration(bench: Bench) -> None:
    """Stated chances of beating running to failure, on synthetic farms drawn from the prior"""
    vessel = {"campaign": {"cost": 120, "notice": "3 months"}, "revenue": "25 per month"}
    for label, more, farms in (("Three parts", {}, 300), ("With a crane", vessel, 120)):
        random, results = np.random.default_rng(1), []
        for _ in range(farms if bench.full else farms // 4):
            keys, truth = _farm(bench, random, random.choice([6, 15, 40]), random.choice([5, 10]))
            plan = wmplan.plan(spec := wmplan.load_spec(bench.spec(keys | more)))
            if plan.saving.saving.mean:
                sure, saving = plan.confidence, _true_saving(spec, truth)
                is_covered = sure.saving_p10 <= saving <= sure.saving_p90
                results.append((sure.beats_run_to_failure, saving > 0, is_covered))
        stated, came_true, covered = np.array(results).T
        for low, high in pairwise([0, 0.6, 0.75, 0.9, 1.01]):
            if (own := (low <= stated) & (stated < high)).any():
                work = f"{label}: {own.sum()} farms, stated {stated[own].mean():.0%}"
                bench.row(work, f"came true {_share(came_true[own])}")
        bench.row(f"{label}: the 80% range of the saving", f"held {_share(covered)}")


def _share(outcomes):
    return f"{outcomes.mean():.0%} ± {outcomes.std() / len(outcomes) ** 0.5:.0%}"


def _farm(bench, random, turbines, years):
    """A farm that has run to failure from new, and its true lifetimes in months."""
    truth, log = {}, ["turbine,component,date,kind"]
    start = date(TODAY.year - years, 1, 1)
    for part in COSTS:
        median, shape = np.exp(random.normal(np.log([200**0.5, 2]), np.log([8, 4]) / 3.29))
        scale = median / np.log(2) ** (1 / shape)
        truth[part] = Weibull(12 * scale, shape)
        for turbine, lives in enumerate(scale * random.weibull(shape, (turbines, 30))):
            days = [round(365.25 * age) + 1 for age in lives.cumsum() if age < years - 0.01]
            log += [f"T{turbine},{part},{start + timedelta(day)},failure" for day in days]
    (bench.folder / "log.csv").write_text("\n".join(log))
    keys = {"as_of": TODAY, "life": "25 years", "period": "quarter", "discount_rate": "6%"}
    keys |= {"mobilization": 45, "commissioned": start, "replacements": "log.csv"}
    keys["turbines"] = [{"id": f"T{turbine}"} for turbine in range(turbines)]
    keys["components"] = {
        part: {"lifetime": "learn", "preventive_cost": planned, "corrective_cost": failed}
        for part, (planned, failed) in COSTS.items()
    }
    return keys, truth


def _true_saving(spec, truth):
    """The plan for the learned lifetimes, on lives that are drawn from the true ones."""
    lifetimes = tuple(replace(each, scale=each.scale / 3) for each in truth.values())
    runs = range(20_000 // len(spec.turbines))
    if not spec.campaigns:
        (fleet,) = spec.by_design()
        cohort, real = Cohort.of(fleet.in_service), replace(fleet.problem(), lifetimes=lifetimes)
        policy = LifecyclePolicy(solve_cohort(fleet.problem(), cohort))
        steps = Assignment(real, cohort, lambda: policy).unfold(runs, 5)
        return exact_costs(real, cohort).sum() - total_costs(steps, len(runs)).mean()
    farm, runs = SharedFarm.of(spec.groups()[0]), runs[: len(runs) // 3]
    real = replace(farm, problems=(replace(farm.problems[0], lifetimes=lifetimes),))
    policies = (
        replace(prepared_policy(farm, replaces_by_age=by_age), farm=real)
        for by_age in (False, True)
    )
    unplanned, planned = (total_costs(each.unfold(runs, 5), len(runs)) for each in policies)
    return (unplanned - planned).mean()
