"""Relations that must hold on any spec. Each raises AssertionError, with its figures, if it fails.

Simulated costs are compared within four standard errors. Where two different plans are compared,
each is only near its optimum, which `HEURISTIC` allows for.
"""

import io
import math
import tempfile
from contextlib import redirect_stdout
from copy import deepcopy
from dataclasses import replace
from datetime import timedelta
from functools import cached_property
from pathlib import Path

import numpy as np
import yaml
from random_specs import random_spec
from support import load

import wmplan
from wmplan.cli.app import run
from wmplan.deadline import Deadline
from wmplan.domain.arrays import any_part
from wmplan.domain.estimate import Estimate
from wmplan.planners.choice import planner_for
from wmplan.planners.registry import POLICIES
from wmplan.world.steps import Bill, total_costs

HEURISTIC = 0.03  # of the cost
RUNS = 250


class Case:
    """One seed's spec, with the results that several relations need."""

    def __init__(self, seed):
        self.seed = seed
        self.keys = random_spec(seed)
        self.spec = load(self.keys)
        self.campaign = self.keys.get("campaign")

    @cached_property
    def plan(self):
        return wmplan.plan(self.spec)

    @cached_property
    def simulation(self):
        policies = ["lifecycle", "run-to-failure"]
        return wmplan.simulate(self.spec, policies=policies, runs=RUNS, seed=1)

    @cached_property
    def costs(self):
        return costs_of(self.spec)

    def changed(self, **keys):
        """Return the spec with other keys. None drops one."""
        changed = deepcopy(self.keys) | keys
        return load({key: value for key, value in changed.items() if value is not None})

    def obeyed(self):
        """Return the spec once today's bookings and orders are recorded as the plan says."""
        today = str(self.keys["as_of"])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "spec.yaml"
            path.write_text(yaml.safe_dump(self.keys | {"journal": "j.csv"}, sort_keys=False))
            for action in self.plan.to_dict()["actions"]:
                if action["action"] in ("book", "order") and action["by"] <= today:
                    with redirect_stdout(io.StringIO()):
                        assert run(["record", str(path), *action["record"]]) == 0, action
            return wmplan.load_spec(path)


def costs_of(spec):
    """Return the planner's cost in each of the runs, which are the same for any spec."""
    policies = [planner_for(group).as_policy() for group in spec.groups()]
    return sum(total_costs(policy.unfold(range(RUNS), 2), RUNS) for policy in policies)


def assert_not_above(lower, higher):
    excess = Estimate.of(lower - higher)
    allowed = 4 * excess.standard_error + HEURISTIC * higher.mean()
    assert excess.mean <= allowed, f"{lower.mean():.1f} is above {higher.mean():.1f}"


def plan_agrees_with_simulate(case):
    outcomes = {outcome.name: outcome for outcome in case.simulation.policies}
    planned = case.plan.saving
    pairs = [
        (planned.expected_cost, outcomes["lifecycle"].total_cost),
        (planned.run_to_failure_cost, outcomes["run-to-failure"].total_cost),
    ]
    for ours, simulated in pairs:
        error = math.hypot(ours.standard_error, simulated.standard_error)
        # A few hundred runs can all miss a rare failure, and then show no error at all.
        rare_failure = 4 * _dearest_repair(case.spec) / RUNS
        assert abs(ours.mean - simulated.mean) <= 4 * error + rare_failure, (ours, simulated)


def the_plan_does_not_lose_to_running_to_failure(case):
    saving = case.plan.saving
    allowed = 4 * saving.saving.standard_error + HEURISTIC * saving.expected_cost.mean
    assert saving.saving.mean >= -allowed, saving


def a_nearly_free_vessel_is_no_vessel(case):
    work = [booking for booking in case.keys["booked"] if "turbine" in booking]
    alone = costs_of(case.changed(campaign=None, farms=None, booked=work))
    nearly_free = costs_of(case.changed(campaign={"cost": 0.001}, booked=work))
    assert_not_above(alone, nearly_free)
    assert_not_above(nearly_free, alone)


def a_harder_world_is_not_cheaper(case):
    harder = [{"lead_time": "4 months"}]
    if case.campaign:
        harder = [{"campaign": case.campaign | {"cost": 300}}]
        if "revenue" in case.keys:
            harder.append({"campaign": case.campaign | {"notice": "5 months"}})
            harder.append({"campaign": case.campaign | {"capacity": 1}})
    keys = harder[case.seed % len(harder)]
    assert_not_above(case.costs, costs_of(case.changed(**keys)))


def a_region_costs_what_one_farm_does(case):
    if "farms" not in case.keys:
        return
    turbines = [turbine | {"farm": "west"} for turbine in case.keys["turbines"]]
    np.testing.assert_allclose(costs_of(case.changed(farms=None, turbines=turbines)), case.costs)


def booking_what_was_advised_changes_little(case):
    advised = [campaign for campaign in case.plan.campaigns if campaign.status == "book now"]
    if not advised:
        return
    (campaign,) = advised
    booked = case.obeyed()
    plan = wmplan.plan(booked)
    (after,) = [each for each in plan.campaigns if each.period == campaign.period]
    assert after.status == "booked"
    for another in (each for each in plan.campaigns if each.status == "book now"):
        was_due = set(another.turbines) & set(_work_to_order(case.plan)) - set(campaign.turbines)
        assert was_due, f"period {another.period} is to be booked too, which was not told before"
    assert set(campaign.turbines) == set(after.turbines), (campaign.turbines, after.turbines)
    costs = costs_of(booked)
    assert_not_above(costs, case.costs)
    assert_not_above(case.costs, costs)


def tomorrows_plan_is_todays(case):
    """A day can bring another period into reach. Short periods move, so only their cost holds."""
    tomorrow = load(case.keys, as_of=case.keys["as_of"] + timedelta(1))
    is_weekly = case.keys["period"] == "week"
    if not is_weekly and _within_reach(tomorrow) != _within_reach(case.spec):
        return
    plan = wmplan.plan(tomorrow)
    before, after = case.plan.saving.expected_cost, plan.saving.expected_cost
    error = math.hypot(before.standard_error, after.standard_error)
    assert abs(before.mean - after.mean) <= 4 * error + HEURISTIC * before.mean, (before, after)
    if is_weekly:
        return
    decisions = (*case.plan.decisions, *plan.decisions)
    if len({(decision.books, decision.period) for decision in decisions}) > 1:
        assert any(decision.is_tie for decision in decisions), decisions
    else:
        assert _work_to_order(plan) == _work_to_order(case.plan)


def without_a_notice_no_vessel_comes_idle(case):
    if not case.campaign or "notice" in case.campaign:
        return
    assert all(each.turbines for each in case.plan.campaigns if each.status == "book now")
    (group,) = case.spec.groups()
    for name, entry in POLICIES.items():
        if entry.can_serve(has_vessel=True):
            has_work = np.tile(group.vessel.is_booked, (50, 1))
            for step in entry.prepare(group, Deadline(10)).unfold(range(50), 0):
                if isinstance(step, Bill):
                    assert not (step.is_paid & ~has_work).any(), name
                else:
                    visited = step.lives[any_part(step.repaired | step.replaced)]
                    has_work[step.cohort.run[visited], step.period] = True


def every_figure_is_sane(case):
    spec = case.spec
    plan = case.plan
    if case.seed % 4 == 0:  # an explanation takes longer than all the rest
        plan = replace(plan, explained=plan.turbines[0])
    answer = plan.to_dict()
    most = len(spec.in_service) * 12 * (_dearest_repair(spec) + 400)
    for path, value in _numbers(answer | {"simulated_lives": 0}):
        assert abs(value) < most, (path, value)
        assert value >= 0 or path[0] in ("saving", "explanation"), (path, value)
    today = str(spec.calendar.as_of)
    for work in answer["turbines"] + answer["campaigns"]:
        if work["date"]:
            assert today <= str(work["book_by"] or today) <= str(work["date"]), work
            assert str(work["date"]) <= str(work["end_date"]), work
    for visit in plan.turbines:
        campaign = visit.campaign
        if visit.period and not (
            visit.is_down or visit.is_booked or (campaign and campaign.is_bare)
        ):
            # A vessel that is booked may stay for a week.
            stay = timedelta(7 if campaign and campaign.status == "booked" else 0)
            assert visit.days.start(visit.period) + stay >= spec.order_wait.ready, visit
    for outcome in case.simulation.policies:
        assert -1e-9 <= outcome.availability.mean <= 1, outcome
        assert 0 <= outcome.lost_revenue.mean <= outcome.total_cost.mean + 1e-9, outcome
    for year in case.simulation.budget:
        assert min(year.cash.mean, year.lost_revenue.mean) >= -1e-9, year
        assert math.isclose(
            sum(farm.cash.mean for farm in year.farms), year.cash.mean, abs_tol=1e-6
        )


RELATIONS = [
    plan_agrees_with_simulate,
    the_plan_does_not_lose_to_running_to_failure,
    a_nearly_free_vessel_is_no_vessel,
    a_harder_world_is_not_cheaper,
    a_region_costs_what_one_farm_does,
    booking_what_was_advised_changes_little,
    tomorrows_plan_is_todays,
    without_a_notice_no_vessel_comes_idle,
    every_figure_is_sane,
]


def _dearest_repair(spec):
    return max(float(fleet.problem().corrective.max()) for fleet in spec.by_design())


def _within_reach(spec):
    """Return period 1, and the first period of the lead time and of each vessel with its room."""
    vessels = [group.vessel for group in spec.groups() if group.campaign]
    room = [(vessel.first_period, vessel.capacity.tolist()) for vessel in vessels]
    return spec.calendar.start(1), spec.order_wait.first_period, room


def _work_to_order(plan):
    """Return the turbines whose visits must be ordered today, and when those are.

    A repair has no period here if its downtime covers the wait, since it then has several as good.
    """
    return {
        visit.turbine.id: None if _may_wait_for_nothing(visit.turbine) else visit.period
        for visit in plan.turbines
        if visit.is_to_order_today
    }


def _may_wait_for_nothing(turbine):
    parts = zip(turbine.design.components, turbine.failed, strict=True)
    return any(down and part.corrective_downtime > part.preventive_downtime for part, down in parts)


def _numbers(value, path=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers(item, (*path, key))
    elif isinstance(value, float):
        yield path, value
