"""Whether the advice on campaigns is right, by the tests' own references and at length."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from campaigns import farm
from harness import ROOT, Bench

import wmplan
from wmplan.domain.estimate import Estimate
from wmplan.planners.choice import planner_for
from wmplan.world.steps import total_costs

sys.path.append(str(ROOT / "tests"))

_CAMPAIGNS = {
    "1 week's notice": {"cost": 30, "notice": "1 week"},
    "3 weeks' notice": {"cost": 150, "notice": "3 weeks"},
    "1 month's notice": {"cost": 150, "notice": "1 month"},
    "2 months' notice": {"cost": 150, "notice": "2 months"},
    "The same, closed winters": {
        "cost": 150,
        "notice": "2 months",
        "closed": "December to February",
    },
}


def worn_farms(bench: Bench) -> None:
    """Today's decision on tiny farms with worn parts and bookings, beside the exact one"""
    from tiny_farm import worn_farm
    from tiny_specs import loss_of_todays_choice

    farms = [worn_farm(seed) for seed in range(200 if bench.full else 20)]
    with ProcessPoolExecutor() as pool:
        losses = np.array(list(pool.map(loss_of_todays_choice, farms)))
    bench.row(f"Loss on {len(farms)} farms", f"mean {losses.mean():.3%}, worst {losses.max():.2%}")
    bench.disagreements += bool(losses.mean() >= 0.002 or losses.max() > 0.03)


def periods(bench: Bench) -> None:
    """By the month against by the week: eight synthetic turbines with six years left"""
    cases = [(terms, period) for terms in _CAMPAIGNS.values() for period in ("month", "week")]
    runs = 600 if bench.full else 100
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(_outcome, cases, [runs] * len(cases)))
    for name, month, week in zip(_CAMPAIGNS, outcomes[::2], outcomes[1::2], strict=True):
        cells = [
            f"{what} {ours.mean:,.0f} ± {ours.standard_error:.0f} against {theirs.mean:,.0f} ± "
            f"{theirs.standard_error:.0f}: {ours.mean / theirs.mean - 1:+.1%}"
            for what, ours, theirs in zip(("cost", "lost revenue"), month, week, strict=True)
        ]
        bench.row(name, "; ".join(cells))
        gaps = [abs(ours.mean / theirs.mean - 1) for ours, theirs in zip(month, week, strict=True)]
        bench.disagreements += bench.full and (gaps[0] > 0.04 or gaps[1] > 0.10)


def savings(bench: Bench) -> None:
    """What `plan` says that today's decision saves, and what it saves in whole simulated lives"""
    for turbines, runs in ((6, 6000), (24, 3000), (80, 1000)):
        for failed in (0, 2):
            keys = farm([(turbines, 84, 144)], 20, 25, {"cost": 150, "notice": 2})
            for turbine in keys["turbines"][:failed]:
                turbine["failed"] = ["part0"]
            (decision,) = wmplan.plan(keys).decisions
            closed = keys | {"campaign": keys["campaign"] | {"closed": [decision.period]}}
            booked = keys | {"booked": [{"date": decision.days.start(decision.period)}]}
            with ProcessPoolExecutor() as pool:
                never, now = pool.map(_costs, (closed, booked), [runs if bench.full else 300] * 2)
            whole = Estimate.of(never - now if decision.books else now - never)
            stated = "none"
            if decision.saves is not None:
                stated = f"{decision.saves:.0f} ± {decision.saves_standard_error:.0f}"
            bench.row(
                f"{turbines} turbines, {failed} down: {'book' if decision.books else 'wait'}",
                f"{stated} against {whole.mean:.0f} ± {whole.standard_error:.0f}",
            )


def relations(bench: Bench) -> None:
    """The relations of tests/relations.py, on random specs that mix the features"""
    from relations import RELATIONS

    seeds = range(1000 if bench.full else 30)
    broken = Counter[str]()
    with ProcessPoolExecutor() as pool:
        for seed, faults in zip(seeds, pool.map(_broken_relations, seeds), strict=True):
            broken.update(faults.keys())
            print(f"seed {seed}", end="\r", file=sys.stderr)
            for name, figures in faults.items():
                bench.row(f"Seed {seed}: `{name}`", f"**{figures}**")
    for relation in RELATIONS:
        name = relation.__name__
        bench.row(f"`{name}`", f"broken on {broken[name]} of {len(seeds):,} seeds")
    bench.disagreements += broken.total()


def _outcome(case: tuple[dict[str, Any], str], runs: int) -> tuple[Estimate, Estimate]:
    terms, period = case
    gearbox = {"weibull": {"scale": "11 years", "shape": 2.5}}
    keys = {
        "as_of": "2027-03-10",
        "commissioned": "2013-03-01",
        "period": period,
        "life": "20 years",
        "discount_rate": "6%",
        "mobilization": 20,
        "revenue": "40 per month",
        "components": {
            "gearbox": {"lifetime": gearbox, "preventive_cost": 150, "corrective_cost": 300}
        },
        "campaign": terms,
        "turbines": [{"id": f"T{n}", "ages": {"gearbox": f"{n} years"}} for n in range(1, 9)],
    }
    (outcome,) = wmplan.simulate(keys, policies=["lifecycle"], runs=runs).policies
    return outcome.total_cost, outcome.lost_revenue


def _costs(keys: dict[str, Any], runs: int) -> np.ndarray:
    (group,) = wmplan.load_spec(keys).groups()
    return total_costs(planner_for(group).as_policy().unfold(range(runs), 0), runs)


def _broken_relations(seed: int) -> dict[str, str]:
    from relations import RELATIONS, Case

    case = Case(seed)
    faults = {}
    for relation in RELATIONS:
        try:
            relation(case)
        except Exception as error:  # a crash must name its seed too, and not end the run
            faults[relation.__name__] = " ".join(repr(error).split())[:200]
    return faults
