"""A farm's schedule on the planning date: its decision, its campaigns and each turbine's visit."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Ints, batches
from wmplan.domain.campaign import Vessel
from wmplan.domain.cohort import State
from wmplan.domain.group import Group
from wmplan.domain.plan.advice import (
    Advice,
    BookingDecision,
    CampaignPlan,
    CampaignStatus,
    GroupSchedule,
    Job,
    work_calendar_of,
)
from wmplan.planners.campaign.course import Course, CourseVisit, course_of
from wmplan.planners.campaign.decision import Choice, todays_choice
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.heuristics import share_of_a_campaign
from wmplan.planners.campaign.policy import CampaignPolicy
from wmplan.planners.campaign.saving import LikelyPeriods
from wmplan.planners.lifecycle.quotes import planned_visits, repair_visit
from wmplan.planners.lifecycle.visits import Pricer

_ARRAYS_IN_AN_OUTLOOK = 4


def schedule_of(group: Group, policy: CampaignPolicy, likely: LikelyPeriods) -> GroupSchedule:
    """Return the group's schedule. `likely` is when simulated lives have their next campaign."""
    choice = todays_choice(policy)
    if choice.books:
        likely = LikelyPeriods(*[group.vessel.first_period] * 3)
    course = course_of(policy, likely.p50, books_today=choice.books)
    visits = _visits(policy, course)
    return GroupSchedule(
        visits=visits,
        campaigns=tuple(_campaigns(group, course, visits)),
        decision=_decision(group, choice, likely),
    )


def _decision(group: Group, choice: Choice, likely: LikelyPeriods) -> BookingDecision:
    vessel = group.vessel
    return BookingDecision(
        farm=group.name,
        period=vessel.first_period,
        books=choice.books,
        saves=choice.saves.mean if choice.saves else None,
        saves_standard_error=choice.saves.standard_error if choice.saves else None,
        is_tie=choice.is_tie,
        is_forced=choice.is_forced,
        is_open=vessel.can_be_booked(vessel.first_period),
        likely=(likely.p10, likely.p50, likely.p90),
        likely_book_by=group.notice.book_by(likely.p50) if likely.p50 else None,
        extra_by_period=choice.extra_by_period,
        closed=tuple(np.flatnonzero(~vessel.is_open)[1:].tolist()),  # period 0 is never open
        days=work_calendar_of(group),
    )


def _campaigns(
    group: Group, course: Course, advice: Mapping[str, Advice]
) -> Iterator[CampaignPlan]:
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
        # A first visit's advice adds what a stopped turbine loses until then.
        jobs = {
            visit.turbine: Job.of(advice[visit.turbine]) if visit.is_first else visit.job
            for visit in visits
        }
        yield CampaignPlan.of(group, status, period, jobs)


def _status(vessel: Vessel, period: int) -> CampaignStatus:
    if vessel.is_booked[period]:
        return CampaignStatus.BOOKED
    if period == vessel.first_period:
        return CampaignStatus.BOOK_NOW
    return CampaignStatus.EXPECTED


def _visits(policy: CampaignPolicy, course: Course) -> dict[str, Advice]:
    """Give each turbine's first visit on the course its figures."""
    first_visits = {visit.turbine: visit for visit in course.visits if visit.is_first}
    advice = {}
    for cohort, solved in zip(policy.farm.cohorts, policy.designs, strict=True):
        pricer = Pricer(solved)
        problem = solved.problem
        state = cohort.state
        visits = [first_visits.get(id) for id in cohort.ids]
        periods = np.array([visit.period if visit else 0 for visit in visits])
        lists = [visit.job.components if visit else () for visit in visits]
        parts = np.array([[name in listed for name in problem.names] for listed in lists])

        by_row: dict[int, Advice] = {}
        working = np.flatnonzero(~state.is_down)
        for batch in batches(len(working), _ARRAYS_IN_AN_OUTLOOK * problem.parts * problem.periods):
            rows = working[batch]
            planned = _planned(policy.farm, pricer, state[rows], periods[rows], parts[rows])
            by_row |= dict(zip(rows.tolist(), planned, strict=True))
        for row in np.flatnonzero(state.is_down).tolist():
            down = state[row : row + 1]
            _, to_go = pricer.repairs(0, down, problem.year).best(at_least=1)
            period = int(periods[row]) or None
            by_row[row] = repair_visit(pricer, down, period, parts[row], float(to_go[0]))
        for row, (id, visit) in enumerate(zip(cohort.ids, visits, strict=True)):
            is_grouped = bool(visit and visit.is_grouped) and not by_row[row].overdue
            advice[id] = replace(by_row[row], is_grouped=is_grouped)
    return advice


def _planned(
    farm: SharedFarm, pricer: Pricer, state: State, periods: Ints, parts: Bools
) -> list[Advice]:
    """Advise on working turbines. Other dates are priced with each one's share of a vessel."""
    surcharges = pricer.solved.assumptions.surcharges
    assert surcharges
    vessel = farm.vessel
    at_any_time = replace(
        surcharges, on_visit=share_of_a_campaign(vessel, farm.turbines) * vessel.cost
    )
    is_best_at_once = pricer.visits(0, state, at_any_time).best() == 0
    # A visit that waits for a later campaign is not overdue: there is nothing to order for it yet.
    can_be_ordered = vessel.can_come & (
        np.arange(len(vessel.cost)) > pricer.problem.first_lead_time
    )
    soonest = int(can_be_ordered.argmax())
    is_overdue = is_best_at_once & (periods == soonest) & ~vessel.is_booked[soonest]
    options = pricer.visits(0, state, surcharges)
    return planned_visits(pricer.problem, state, options, periods - 1, parts, is_overdue)
