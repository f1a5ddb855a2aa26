"""A simple rule as a farm's policy. Arrays are (runs,) or (runs, turbines)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, across_parts
from wmplan.domain.cohort import NO_FORECAST, State
from wmplan.domain.group import Group
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.dispatch import VesselDispatcher
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.lives import FarmLives
from wmplan.planners.campaign.rules import CampaignRule, ClassicalAges
from wmplan.world.steps import Bill, Step
from wmplan.world.trace import TraceEntry, trace_within_group


@dataclass(frozen=True)
class RulePolicy:
    """A `GroupPolicy`: a farm that follows one simple rule."""

    farm: SharedFarm
    rule: CampaignRule
    timed_out = False

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Bill]:
        """Follow the farm through these runs."""
        return RuleDispatcher(self.farm, [self.rule], runs, seed).world.unfold()

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        """Return the first run of a turbine, if it is one of the farm's."""
        return trace_within_group(self.unfold(range(1), seed), turbine)


def at_once(group: Group, deadline: Deadline) -> RulePolicy:
    """Return the rule that books at each failure, and repairs to the end of life."""
    return RulePolicy(SharedFarm.of(group), CampaignRule())


class RuleDispatcher(VesselDispatcher):
    """Follows several rules at once, each on its own copy of the same runs."""

    def __init__(
        self, farm: SharedFarm, rules: Sequence[CampaignRule], runs: range, seed: int
    ) -> None:
        """The rules must all book by a calendar, or all by the turbines that are down."""
        super().__init__(FarmLives(farm, list(runs) * len(rules), seed))

        def by_run(setting: Callable[[CampaignRule], float | Bools]) -> Floats:
            return np.repeat(np.array([setting(rule) for rule in rules]), len(runs), axis=0)

        self._enough_down = by_run(lambda rule: rule.down)
        self._longest_wait = by_run(lambda rule: rule.wait)
        self._visit_from = by_run(lambda rule: rule.visit_from)
        self._replace_from = by_run(lambda rule: rule.replace_from)
        self._last_campaign = farm.periods - by_run(lambda rule: rule.no_campaigns)
        self._last_planned = farm.ends - by_run(lambda rule: rule.no_planned_work)[:, None]
        self._last_repair = farm.ends - by_run(lambda rule: rule.no_repairs)[:, None]
        self._calendars = None  # (runs, periods)
        if rules[0].months is not None:
            self._calendars = by_run(lambda rule: _calendar(farm, rule)).astype(bool)
        self._ages = [ClassicalAges.of(problem, farm.vessel.notice) for problem in farm.problems]

        shape = (self.lives.runs, farm.turbines)
        self._stopped_in = np.full(shape, NEVER)
        self._due_in = np.full(shape, np.inf)  # when it is old enough for a visit
        self._alarm_ready_in = np.full(shape, NEVER)  # when an alarm has had its lead time

    def review(self, now: int, changed: list[Ints]) -> None:
        """Note what has changed on each turbine, and then decide on a booking."""
        for cohort, lives in enumerate(changed):
            if not len(lives):
                continue
            state = self.lives.cohorts[cohort].state(now, lives)
            run, turbine = self.lives.locate(cohort, lives)
            ages = self._ages[cohort].to_visit(self._visit_from[run, None])
            old_in = self._when_old(now, cohort, state, ages, run)
            self._due_in[run, turbine] = across_parts(np.minimum, old_in)
            problem = self.farm.problems[cohort]
            self._alarm_ready_in[run, turbine] = problem.first_period_for_alarms(state.warned)
            stopped_in = np.minimum(self._stopped_in[run, turbine], now)
            self._stopped_in[run, turbine] = np.where(state.is_down, stopped_in, NEVER)
        super().review(now, changed)

    def books(self, now: int, period: int) -> Bools:
        """Book by the calendar, or else when enough turbines wait, or one has waited too long."""
        is_in_time = period <= self._last_campaign
        if self._calendars is not None:
            return is_in_time & self._calendars[:, period]
        has_alarm = self._alarm_ready_in <= period
        is_waiting = (self.lives.down(now) | has_alarm) & (self._last_repair >= period)
        is_waiting &= self.lives.by_turbine(lambda cohort: cohort.repair_in) == NEVER
        unserved = self._without_a_place(is_waiting, range(now + 1, period))
        is_overdue = is_waiting & (self._stopped_in <= now - self._longest_wait[:, None])
        are_enough = unserved >= self._enough_down
        has_waited = is_overdue.any(axis=1) & (unserved > 0)
        return is_in_time & (are_enough | has_waited)

    def priorities(self, now: int, runs: Ints) -> Floats:
        """Rank stopped turbines from 2 up, those with an alarm at 1, and old ones below 1.

        Among the stopped and among the old, the one that has been so for longest goes first.
        """
        is_down = self.lives.down(now)[runs]
        stopped_in = np.minimum(self._stopped_in[runs], now)
        has_alarm = self._alarm_ready_in[runs] <= now
        urgency = np.where(is_down, 2 + self.farm.periods - stopped_in, has_alarm)
        urgency *= self._last_repair[runs] >= now

        due_in = self._due_in[runs]
        may_plan = (self._last_planned[runs] >= now) & self.farm.problems[0].has_parts_in(now)
        is_old = (due_in <= now) & may_plan & ~is_down
        periods_overdue = now - np.minimum(due_in, now)
        age = np.where(is_old, 1 - 1 / (2 + periods_overdue), 0)
        return np.maximum(urgency, age)

    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        """Replace the parts that have failed, have an alarm, are booked for now, or are old."""
        state = self.lives.cohorts[cohort].state(now, lives, after_work=False)
        run, turbine = self.lives.locate(cohort, lives)
        ages = self._ages[cohort].to_replace(
            self._visit_from[run, None], self._replace_from[run, None]
        )
        may_plan = (self._last_planned[run, turbine] >= now)[:, None] & (state.booked == NEVER)
        is_old = (self._when_old(now, cohort, state, ages, run) <= now) & may_plan
        return state.failed | (state.warned != NEVER) | (state.booked == now) | is_old

    def _without_a_place(self, is_waiting: Bools, periods: range) -> Ints:
        """Count the waiting turbines, less the places that are free on these periods' campaigns.

        They differ by run: booked work gives up its place where its part has been replaced sooner.
        """
        terms = self.farm.vessel
        pending = np.s_[periods.start : periods.stop]
        places = self.vessel.is_booked[:, pending] @ terms.capacity[pending]
        for period in periods:
            if terms.is_booked[period]:
                has_work_booked = self.lives.with_work_booked(period)
                places -= has_work_booked.sum(axis=1)
                is_waiting = is_waiting & ~has_work_booked
        return is_waiting.sum(axis=1) - places

    def _when_old(self, now: int, cohort: int, state: State, ages: Floats, run: Ints) -> Floats:
        """Return the period in which each part reaches its age: (lives, parts).

        A rule that replaces by age takes a part with a finding or a signal as old once it is within
        a year of its likely failure.
        """
        old_in = now - state.ages + ages
        forecasts = self.farm.cohorts[cohort].forecasts
        if not len(forecasts):
            return old_in
        median_life = (np.cumsum(forecasts, axis=1) > np.log(0.5)).sum(axis=1)
        replaces_by_age = np.isfinite(np.minimum(self._visit_from, self._replace_from))[run, None]
        is_heeded = (state.forecast != NO_FORECAST) & replaces_by_age
        return np.where(is_heeded, median_life[state.forecast] - self.farm.year, old_in)


def _calendar(farm: SharedFarm, rule: CampaignRule) -> Bools:
    """Mark the first open period in each of the rule's months."""
    is_open = farm.vessel.is_open
    is_chosen = np.isin(farm.months, rule.months or ()) & is_open
    if farm.year <= 12:  # no month holds several periods
        return is_chosen
    starts_a_month = np.diff(farm.months) != 0
    follows_a_closed_one = ~is_open[:-1]
    return is_chosen & np.append(False, starts_a_month | follows_a_closed_one)
