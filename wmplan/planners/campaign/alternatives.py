"""What a turbine's other choices would cost the farm, where it shares a vessel.

Any of them can move the farm's later campaigns, which no single turbine's prices hold. So each is
simulated beside the advice, on common lives.

- **Another date** is the visit booked today for that date, against the same booked for the advised
  one. Either books the vessel too.
- **Another list**, or none, holds at the advised campaign, unless the turbine has had a failure or
  a visit by then, which brings a new plan.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.cohort import State
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.advice import Advice, Alternatives
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.pilot import adapted_policy
from wmplan.planners.campaign.policy import CampaignPolicy
from wmplan.planners.campaign.rollout import Rollout, RolloutDispatcher
from wmplan.planners.lifecycle.alternatives import listed_parts, other_periods, part_cases
from wmplan.planners.lifecycle.visits import Pricer


def alternatives(policy: CampaignPolicy, id: str, advice: Advice) -> Alternatives:
    """Price other dates, another list of parts, and leaving one turbine off its campaign."""
    return _Turbine(policy, id).alternatives(advice)


class _Turbine:
    """One of a farm's turbines, whose choices are priced."""

    def __init__(self, policy: CampaignPolicy, id: str) -> None:
        self._policy = policy
        self._farm = policy.farm
        cohorts = self._farm.cohorts
        self._cohort = next(index for index, cohort in enumerate(cohorts) if id in cohort.ids)
        self._row = cohorts[self._cohort].ids.index(id)
        self._state = cohorts[self._cohort].state[self._row : self._row + 1]
        self._solved = policy.designs[self._cohort]

    def alternatives(self, advice: Advice) -> Alternatives:
        state = self._state
        cases = part_cases(Pricer(self._solved), state, advice)
        is_booked = (state.booked != NEVER).any()
        can_move = not is_booked and (self._solved.problem.may_stand or not state.is_down[0])
        by_period = self._other_dates(advice) if can_move else {}
        if advice.period is None:
            return Alternatives.simulated(cases, by_period, if_skipped=None)

        listed = listed_parts(self._solved.problem, advice)
        extra_with = self._pricer_of_lists(advice.period, listed)
        cases = tuple(
            case.simulated(extra_with(listed ^ is_that_part)) if case.can_be_changed else case
            for case, is_that_part in zip(cases, np.eye(len(listed), dtype=bool), strict=True)
        )
        if_skipped = extra_with(np.zeros_like(listed)) if can_move else None
        return Alternatives.simulated(cases, by_period, if_skipped)

    def _pricer_of_lists(self, period: int, listed: Bools) -> Callable[[Bools], Estimate]:
        """Return a function that simulates what another list adds to the advised one."""
        farm = self._farm
        policy = cache(lambda: adapted_policy(self._policy, farm.booked_for(period)))
        rollout = self._rollout(period, advised=period)

        def costs(parts: Bools) -> Floats:
            return _WithList(policy(), rollout, self._cohort, self._row, period, parts).costs()

        advised = cache(lambda: costs(listed))
        return lambda parts: Estimate.of(costs(parts) - advised())

    def _other_dates(self, advice: Advice) -> dict[int, Estimate]:
        state = self._state
        is_down = state.is_down[0]
        periods = self._other_periods(advice.period) if is_down or advice.period else []
        if not periods:
            return {}
        rollout = self._rollout(max(*periods, advice.period or 0), advice.period)
        parts = state.failed[0] if is_down else listed_parts(self._solved.problem, advice)

        def costs(period: int | None) -> Floats:
            policy = self._policy
            if period:
                policy = adapted_policy(policy, self._farm_with_work(period, parts))
            return RolloutDispatcher(policy, rollout).costs()

        advised = costs(advice.period)
        return {period: Estimate.of(costs(period) - advised) for period in periods}

    def _rollout(self, last: int, advised: int | None) -> Rollout:
        """Return the lives for choices that differ up to the `last` period.

        By whole periods, the policy would call a vessel just days before the booked one.
        """
        vessel = self._farm.vessel
        rollout = Rollout.beyond(last + vessel.notice, self._farm)
        if vessel.is_closely_followed and advised != vessel.first_period:
            return replace(rollout, declined=vessel.first_period)
        return rollout

    def _other_periods(self, advised: int | None) -> list[int]:
        """Return the usual other dates, each moved to the nearest on which the visit can be."""
        state = self._state
        has_room = self._farm.vessel.can_come & (self._farm.free_places > 0)
        possible = np.flatnonzero(has_room[: state.ends[0] + 1])
        if not state.is_down[0]:
            possible = possible[self._solved.problem.has_parts_in(possible)]
        earlier = possible[possible < (advised or 0)]
        later = possible[possible > (advised or 0)]
        nearest = set()
        for period in other_periods(advised, self._farm.year):
            that_side = later if period > (advised or 0) else earlier
            if len(that_side):
                nearest.add(int(that_side[np.abs(that_side - period).argmin()]))
        return sorted(nearest)

    def _farm_with_work(self, period: int, parts: Bools) -> SharedFarm:
        """Return the farm with these parts of the turbine booked, and with them the vessel."""
        farm = self._farm
        cohort = farm.cohorts[self._cohort]
        booked = cohort.state.booked.copy()
        booked[self._row, parts] = period
        repair_in = cohort.state.repair_in.copy()
        if self._state.is_down[0]:
            repair_in[self._row] = period
        state: State = replace(cohort.state, booked=booked, repair_in=repair_in)
        cohorts = list(farm.cohorts)
        cohorts[self._cohort] = replace(cohort, state=state)
        return replace(farm, cohorts=tuple(cohorts)).booked_for(period)


class _WithList(RolloutDispatcher):
    """Gives one turbine a fixed list in one period. With no parts, it is left off."""

    def __init__(
        self,
        policy: CampaignPolicy,
        rollout: Rollout,
        cohort: int,
        row: int,
        period: int,
        parts: Bools,
    ) -> None:
        super().__init__(policy, rollout)
        self._cohort = cohort
        self._period = period
        self._parts = parts
        simulated = self.lives.cohorts[cohort]
        self._its_lives = np.flatnonzero(simulated.turbine == row)  # one in each run
        self._installed = simulated.installed[self._its_lives]
        self._was_down = bool(simulated.is_down[row])

    def priorities(self, now: int, runs: Ints) -> Floats:
        priorities = super().priorities(now, runs)
        if now == self._period:
            _, turbine = self.lives.locate(self._cohort, self._its_lives[:1])
            rows = np.flatnonzero(self._is_as_planned(now)[runs])
            priorities[rows, turbine] = np.inf if self._parts.any() else 0
        return priorities

    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        parts = super().parts(now, cohort, lives)
        if (now, cohort) == (self._period, self._cohort):
            parts[np.isin(lives, self._its_lives[self._is_as_planned(now)])] = self._parts
        return parts

    def _is_as_planned(self, now: int) -> Bools:
        """Mark the runs in which the turbine has had no visit, and has not newly stopped."""
        simulated = self.lives.cohorts[self._cohort]
        is_unvisited = (simulated.installed[self._its_lives] == self._installed).all(axis=1)
        return is_unvisited & (simulated.is_down[self._its_lives] == self._was_down)
