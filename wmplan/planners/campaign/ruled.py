"""A simple rule as a farm's crew, and the search that tunes it on lives of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, across_parts, any_part
from wmplan.domain.cohort import NO_FORECAST
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.crane import Crane
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.rules import CampaignRule, classical_ages, first_guesses, neighbours
from wmplan.world.engine import Campaigns, Step, total_costs
from wmplan.world.trace import TraceEntry, events_in_a_farm

_TUNING_SEED = -2  # no user's seed, so that a rule is never judged on the lives that tuned it
_TUNING_LIVES, _ROUNDS = 2400, 4


@dataclass(frozen=True)
class RuledFarm:
    """A farm that follows one simple rule."""

    farm: SharedFarm
    rule: CampaignRule

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Campaigns]:
        return Ruled(self.farm, [self.rule], runs, seed).unfold()

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        return events_in_a_farm(self.unfold(range(1), seed), turbine)


def tuned(farm: SharedFarm, *, by_calendar: bool) -> RuledFarm:
    """From the best first guess, take every small change that helps, as long as any does."""
    runs, costs = range(max(4, _TUNING_LIVES // farm.turbines)), dict[CampaignRule, float]()

    def best_of(rules: list[CampaignRule]) -> CampaignRule:
        if new := [rule for rule in dict.fromkeys(rules) if rule not in costs]:
            crew = Ruled(farm, new, runs, _TUNING_SEED)
            means = total_costs(crew.unfold(), crew.runs).reshape(len(new), -1).mean(axis=1)
            costs.update(zip(new, means.tolist(), strict=True))
        return min(rules, key=lambda rule: costs[rule])

    best = best_of(first_guesses(farm, by_calendar=by_calendar))
    for _ in range(_ROUNDS):
        changes = list(neighbours(farm, best))
        best_of([rule for _, rule in changes])
        helpful = sorted(
            (each for each in changes if costs[each[1]] < costs[best]),
            key=lambda each: -costs[each[1]],
        )
        if not helpful:
            break
        together = replace(best, **{name: getattr(rule, name) for name, rule in helpful})
        best = best_of([helpful[-1][1], together])
    return RuledFarm(farm, best)


class Ruled(Crane):
    """Several rules at once, each on the same runs. The turbine that has stood longest goes first,
    and then the one with the oldest part."""

    def __init__(
        self, farm: SharedFarm, rules: Sequence[CampaignRule], runs: range, seed: int
    ) -> None:
        super().__init__(farm, [run for _ in rules for run in runs], seed)

        def by_run(name: str) -> Floats:
            return np.repeat([getattr(rule, name) for rule in rules], len(runs))

        self._down, self._wait, self._no_campaigns = (
            by_run("down"),
            by_run("wait"),
            by_run("no_campaigns"),
        )
        self._visit_from, self._replace_from = by_run("visit_from"), by_run("replace_from")
        self._last_planned = farm.ends - by_run("no_planned_work")[:, None]
        self._last_repair = farm.ends - by_run("no_repairs")[:, None]
        self._calendars = None
        if rules[0].months is not None:
            self._calendars = np.repeat(
                [_calendar(farm, rule) for rule in rules], len(runs), axis=0
            )
        self._ages = [classical_ages(problem, farm.vessel.notice) for problem in farm.problems]
        # By turbine: when it stopped, when it is old enough for a visit, and whether it has an
        # alarm.
        self._stopped_in = np.full((self.runs, farm.turbines), NEVER)
        self._due_in = np.full((self.runs, farm.turbines), np.inf)
        self._has_alarm = np.zeros((self.runs, farm.turbines), dtype=bool)

    def review(self, now: int, changed: list[Ints]) -> None:
        for index, lives in enumerate(changed):
            if len(lives):
                state, at = self.cohorts[index].state(now, lives), self.places[index].of(lives)
                old_in = now - state.ages + self._visit_from[at[0], None] * self._ages[index][0]
                self._due_in[at] = across_parts(
                    np.minimum, self._with_findings(index, state.forecast, old_in, at[0])
                )
                self._has_alarm[at] = any_part(state.warned != NEVER)
                self._stopped_in[at] = np.where(
                    state.is_down, np.minimum(self._stopped_in[at], now), NEVER
                )
        super().review(now, changed)

    def books(self, now: int) -> Bools:
        period = now + self.vessel.notice
        is_wanted = period <= self.farm.periods - self._no_campaigns
        if self._calendars is not None:
            return is_wanted & self._calendars[:, period]
        waiting = (self.down(now) | self._has_alarm) & (self._last_repair >= period)
        places = self.is_booked[:, now + 1 : period] @ self.vessel.capacity[now + 1 : period]
        count = np.count_nonzero(waiting, axis=1) - places
        has_waited = np.any(waiting & (self._stopped_in <= now - self._wait[:, None]), axis=1)
        return is_wanted & ((count >= self._down) | (has_waited & (count > 0)))

    def priorities(self, now: int, runs: Ints) -> Floats:
        down, periods = self.down(now)[runs], self.farm.periods
        is_old = (self._due_in[runs] <= now) & (self._last_planned[runs] >= now) & ~down
        is_old &= now > self.farm.problems[0].first_lead_time
        overdue = np.where(is_old, 1 - 1 / (2 + now - np.minimum(self._due_in[runs], now)), 0)
        urgent = np.where(
            down, 2 + periods - np.minimum(self._stopped_in[runs], now), self._has_alarm[runs]
        )
        return np.maximum(overdue, urgent * (self._last_repair[runs] >= now))

    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        state, (run, turbine) = (
            self.cohorts[cohort].state(now, lives, after_work=False),
            self.places[cohort].of(lives),
        )
        alone, joining = self._ages[cohort]
        ages = np.minimum(
            self._visit_from[run, None] * alone, self._replace_from[run, None] * joining
        )
        is_old = self._with_findings(cohort, state.forecast, now - state.ages + ages, run) <= now
        is_old &= (self._last_planned[run, turbine] >= now)[:, None] & (state.booked == NEVER)
        return is_old | state.failed | (state.warned != NEVER) | (state.booked == now)

    def _with_findings(
        self, cohort: int, forecast: Ints, old_in: Floats | Ints, run: Ints
    ) -> Floats:
        """A rule that replaces by age takes a part with a finding or a signal as old once it is
        within a year of its likely failure."""
        steps, year = self.farm.cohorts[cohort].forecasts, self.farm.problems[0].year
        if not len(steps):
            return old_in + 0.0
        likely_in = (np.cumsum(steps, axis=1) > np.log(0.5)).sum(axis=1)
        heeds = np.isfinite(np.minimum(self._visit_from, self._replace_from))[run, None]
        return np.where((forecast != NO_FORECAST) & heeds, likely_in[forecast] - year, old_in)


def _calendar(farm: SharedFarm, rule: CampaignRule) -> Bools:
    """The first open period in each of the rule's months."""
    is_open = farm.vessel.is_open
    is_first = np.append(False, (np.diff(farm.months) != 0) | ~is_open[:-1])
    if farm.problems[0].year <= 12:
        is_first[:] = True
    return np.isin(farm.months, rule.months or ()) & is_open & is_first
