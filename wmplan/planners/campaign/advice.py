"""A farm's schedule on the planning date: its decision, its campaigns and each turbine's visit."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from wmplan.domain.campaign import Vessel
from wmplan.domain.cohort import State
from wmplan.domain.group import Group
from wmplan.domain.plan.advice import (
    Advice,
    BookingDecision,
    CampaignPlan,
    CampaignStatus,
    GroupSchedule,
)
from wmplan.planners.campaign.course import Course, CourseVisit, course_of, priced_periods
from wmplan.planners.campaign.policy import CampaignPolicy
from wmplan.planners.campaign.saving import LikelyPeriods
from wmplan.planners.lifecycle.advice import repair_case
from wmplan.planners.lifecycle.visits import Pricer


def schedule_of(group: Group, policy: CampaignPolicy, likely: LikelyPeriods) -> GroupSchedule:
    """Return the group's schedule. `likely` is when simulated lives have their next campaign."""
    course = course_of(policy, likely.p50)
    return GroupSchedule(
        visits=_visits(policy, course),
        campaigns=tuple(_campaigns(group, course)),
        decision=_decision(group, policy, likely),
    )


def _decision(group: Group, policy: CampaignPolicy, likely: LikelyPeriods) -> BookingDecision:
    vessel = group.vessel
    priced = priced_periods(policy)
    first = priced.get(vessel.first_period)  # None if it is closed, or booked already
    return BookingDecision(
        farm=group.name,
        period=vessel.first_period,
        books=first is not None and first < 0,
        saves=None if first is None else abs(first),
        likely=(likely.p10, likely.p50, likely.p90),
        likely_book_by=group.book_by(likely.p50) if likely.p50 else None,
        extra_by_period={period: max(extra, 0.0) for period, extra in priced.items()},
        closed=tuple(np.flatnonzero(~vessel.is_open)[1:].tolist()),  # period 0 is never open
    )


def _campaigns(group: Group, course: Course) -> Iterator[CampaignPlan]:
    """Yield the course's campaigns. An expected one lists first visits only, or is left out."""
    by_period: dict[int, list[CourseVisit]] = defaultdict(list)
    for visit in course.visits:
        by_period[visit.period].append(visit)
    for period in course.campaigns:
        status = _status(group.vessel, period)
        visits = by_period[period]
        if status is CampaignStatus.EXPECTED:
            visits = [visit for visit in visits if visit.is_first]
            if not visits and period != course.for_failures:
                continue
        parts = {visit.turbine: visit.components for visit in visits}
        yield CampaignPlan.of(group, status, period, parts, sum(visit.cost for visit in visits))


def _status(vessel: Vessel, period: int) -> CampaignStatus:
    if vessel.is_booked[period]:
        return CampaignStatus.BOOKED
    if period == vessel.first_period:
        return CampaignStatus.BOOK_NOW
    return CampaignStatus.EXPECTED


def _visits(policy: CampaignPolicy, course: Course) -> dict[str, Advice]:
    first_visits = {visit.turbine: visit for visit in course.visits if visit.is_first}
    advice = {}
    for cohort, solved in zip(policy.farm.cohorts, policy.designs, strict=True):
        pricer = Pricer(solved)
        for row, id in enumerate(cohort.ids):
            advice[id] = _advice(pricer, cohort.state[row : row + 1], first_visits.get(id))
    return advice


def _advice(pricer: Pricer, state: State, visit: CourseVisit | None) -> Advice:
    """Add one turbine's risk to its visit, and its price if it could choose its own date."""
    period = visit.period if visit else None
    if state.is_down[0]:
        repair = repair_case(pricer, state, period)
        risk = 1.0
        _, costs_to_go = pricer.repairs(0, state, pricer.problem.year).best(at_least=1)
    else:
        repair = None
        options = pricer.visits(0, state)
        until = period or state.ends[0]
        risk = float(1 - options.survival[0, until - 1])
        costs_to_go = options.costs(options.best())
    if visit is None:
        return Advice.no_visit(risk, float(costs_to_go[0]), repair)
    return Advice(
        period=visit.period,
        components=visit.components,
        cost=visit.cost,
        failure_probability=risk,
        as_good=(visit.period, visit.period),  # its date is the campaign's
        overdue=False,
        cost_to_go=float(costs_to_go[0]),
        repair=repair,
        is_grouped=visit.is_grouped,
    )
