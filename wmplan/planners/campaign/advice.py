"""A farm's schedule on the planning date: its decision, its campaigns and each turbine's visit."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.campaign import Vessel
from wmplan.domain.cohort import State
from wmplan.domain.group import Group
from wmplan.domain.plan.advice import Advice
from wmplan.domain.plan.campaigns import (
    BookingDecision,
    CampaignPlan,
    CampaignStatus,
    GroupSchedule,
    Job,
)
from wmplan.domain.plan.days import WorkCalendar, wait_to_order
from wmplan.domain.wait import Wait
from wmplan.planners.campaign.course import Course, CourseVisit, course_of
from wmplan.planners.campaign.decision import Choice, choice_on_a_later_period, todays_choice
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.heuristics import share_of_a_campaign
from wmplan.planners.campaign.pilot import adapted_policy
from wmplan.planners.campaign.policy import CampaignPolicy
from wmplan.planners.campaign.saving import LikelyPeriods
from wmplan.planners.lifecycle.quotes import planned_visits, repair_visit
from wmplan.planners.lifecycle.visits import Pricer


def schedule_of(group: Group, policy: CampaignPolicy, newly_booked: Bools) -> GroupSchedule:
    """Return the group's schedule. `newly_booked` marks the campaigns of simulated lives."""
    choice = _choice(group, policy)
    booked_today = choice.period if choice.books else None
    if booked_today:
        likely = LikelyPeriods(booked_today, booked_today, booked_today)
        # The course is the one that the next plan will find, once the vessel is booked.
        course = course_of(adapted_policy(policy, policy.farm.booked_for(booked_today)))
    else:
        if choice.loses_by_the_day:  # those lives count whole periods, and so may have booked it
            newly_booked = newly_booked & (np.arange(newly_booked.shape[1]) != choice.period)
        likely = LikelyPeriods.of(newly_booked)
        course = course_of(policy, likely.p50, declined=choice.period)
    visits = _visits(policy, course)
    campaigns = tuple(_campaigns(group, course, visits, booked_today))
    return GroupSchedule(visits, campaigns, _decision(group, choice, likely, campaigns))


def _choice(group: Group, policy: CampaignPolicy) -> Choice:
    """Decide on today's first period, or on a later one whose work must be ordered today."""
    first = todays_choice(policy)
    waits = {id: wait_to_order(group.fleet, turbine) for id, turbine in group.by_id.items()}
    if first.books or max(wait.first_period for wait in waits.values()) <= first.period:
        return first
    period = _next_to_order(policy, waits)
    if period is None:
        return first
    starts_at = group.fleet.order_wait.share_missed(period)
    return choice_on_a_later_period(policy, period, starts_at, first)


def _next_to_order(policy: CampaignPolicy, waits: Mapping[str, Wait]) -> int | None:
    """Return the next campaign that is not booked, if any of its work must be ordered today."""
    is_booked = policy.farm.vessel.is_booked
    course = course_of(policy)
    period = next((period for period in course.campaigns if not is_booked[period]), None)
    listed = (visit.turbine for visit in course.visits if visit.period == period and visit.is_first)
    return period if period and any(period <= waits[id].first_period for id in listed) else None


def _decision(
    group: Group, choice: Choice, likely: LikelyPeriods, campaigns: Sequence[CampaignPlan]
) -> BookingDecision:
    vessel = group.vessel
    likely_book_by = group.notice.book_by(likely.p50) if likely.p50 else None
    to_book = (each for each in campaigns if each.status is CampaignStatus.BOOK_NOW)
    come_anyway = {each.period for each in campaigns if not each.needs_a_failure}
    return BookingDecision(
        farm=group.name,
        period=choice.period,
        books=choice.books,
        saves=choice.saves.mean if choice.saves else None,
        saves_standard_error=choice.saves.standard_error if choice.saves else None,
        is_tie=choice.is_tie,
        is_forced=choice.is_forced,
        is_open=vessel.can_be_booked(choice.period),
        likely=(likely.p10, likely.p50, likely.p90),
        likely_book_by=group.fleet.calendar.as_of if choice.books else likely_book_by,
        extra_by_period=choice.extra_by_period,
        closed=tuple(np.flatnonzero(~vessel.is_open)[1:].tolist()),  # period 0 is never open
        days=next((each.days for each in to_book), WorkCalendar.of_vessel(group)),
        soonest=int(vessel.can_come.argmax()),
        crane_by=group.notice.book_by(choice.period),
        likely_needs_a_failure=likely.p50 not in come_anyway,
    )


def _campaigns(
    group: Group, course: Course, advice: Mapping[str, Advice], booked_today: int | None
) -> Iterator[CampaignPlan]:
    """Yield the course's campaigns. An expected one lists first visits only, or is left out."""
    by_period: dict[int, list[CourseVisit]] = defaultdict(list)
    for visit in course.visits:
        by_period[visit.period].append(visit)
    for period in course.campaigns:
        status = _status(group.vessel, period, booked_today)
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
        campaign = CampaignPlan.of(group, status, period, jobs)
        yield replace(campaign, needs_a_failure=period == course.for_failures)


def _status(vessel: Vessel, period: int, booked_today: int | None) -> CampaignStatus:
    if vessel.is_booked[period]:
        return CampaignStatus.BOOKED
    if period == booked_today:
        return CampaignStatus.BOOK_NOW
    return CampaignStatus.EXPECTED


def _visits(policy: CampaignPolicy, course: Course) -> dict[str, Advice]:
    """Give each turbine's first visit on the course its figures."""
    first_visits = {visit.turbine: visit for visit in course.visits if visit.is_first}
    advice = {}
    for cohort, solved in zip(policy.farm.cohorts, policy.designs, strict=True):
        visits = [first_visits.get(id) for id in cohort.ids]
        quoted = _quoted(policy.farm, Pricer(solved), cohort.state, visits)
        for id, visit, quote in zip(cohort.ids, visits, quoted, strict=True):
            is_grouped = bool(visit and visit.is_grouped) and not quote.overdue
            advice[id] = replace(quote, is_grouped=is_grouped)
    return advice


def _quoted(
    farm: SharedFarm, pricer: Pricer, state: State, visits: list[CourseVisit | None]
) -> list[Advice]:
    """Return the advice for each of one cohort's turbines."""
    problem = pricer.problem
    periods = np.array([visit.period if visit else 0 for visit in visits])
    lists = [visit.job.components if visit else () for visit in visits]
    parts = np.array([[name in listed for name in problem.names] for listed in lists])
    by_row: dict[int, Advice] = {}
    for rows in pricer.in_batches(0, np.flatnonzero(~state.is_down)):
        planned = _planned(farm, pricer, state[rows], periods[rows], parts[rows])
        by_row |= dict(zip(rows.tolist(), planned, strict=True))
    for row in np.flatnonzero(state.is_down).tolist():
        down = state[row : row + 1]
        _, to_go = pricer.repairs(0, down, problem.year).best(at_least=1)
        period = int(periods[row]) or None
        by_row[row] = repair_visit(pricer, down, period, parts[row], float(to_go[0]))
    return [by_row[row] for row in range(len(state))]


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
    is_past_the_lead_time = pricer.problem.has_parts_in(np.arange(len(vessel.cost)))
    soonest = int(np.argmax(vessel.can_come & is_past_the_lead_time))
    is_overdue = is_best_at_once & (periods == soonest) & ~vessel.is_booked[soonest]
    options = pricer.visits(0, state, surcharges)
    return planned_visits(pricer.problem, state, options, periods - 1, parts, is_overdue)
