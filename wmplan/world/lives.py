"""A cohort's turbines in many runs, as they really are."""

from collections.abc import Sequence

import numpy as np

from wmplan.domain.arrays import Bools, Ints, across_parts, any_part
from wmplan.domain.cohort import NO_FORECAST, Cohort, State
from wmplan.domain.problem import NEVER, Problem
from wmplan.world import draws

_DETECTION = 2**40  # a label that no generation reaches


class SimulatedLives:
    """Life `run × turbines + turbine` is one turbine in one run. Arrays are (lives, parts).

    A part fails in period `fails_in`, which is 0 if it has failed already.
    """

    def __init__(
        self, problem: Problem, cohort: Cohort, runs: Sequence[int], seed: int | None
    ) -> None:
        """With no seed, nothing fails that has not failed already."""
        self._can_fail = seed is not None
        self.problem, self.cohort, self.runs = problem, cohort, len(runs)
        self.run, turbine = np.divmod(np.arange(len(runs) * len(cohort.ids)), len(cohort.ids))
        start = cohort.state[turbine]
        self.ends, self.installed, self.is_down = start.ends, -start.ages, start.is_down
        self.booked, self._forecast, self.repair_in = start.booked, start.forecast, start.repair_in
        self._keys = draws.part_keys(seed or 0, runs, cohort.ids, problem.names).reshape(
            -1, problem.parts
        )
        self._cumulative_hazard = -np.cumsum(problem.log_survival_steps, axis=1)
        self._generation = np.zeros_like(start.ages)
        keys = draws.branch(self._keys, self._generation)
        self.fails_in = np.where(
            start.failed, 0, self._first_failures(start, keys) if self._can_fail else NEVER
        )
        self._alarm_in = np.full(self.fails_in.shape, NEVER)
        if problem.is_monitored:
            unknown = np.nonzero(
                ~(start.failed | start.has_evidence)
            )  # else nothing is left to detect
            self._draw_alarms(unknown, keys[unknown])
        self._next_failure = np.full(len(self), NEVER)
        self._find_next_failures(0, np.arange(len(self)))

    def __len__(self) -> int:
        return len(self.run)

    def state(self, now: int, lives: Ints, *, after_work: bool = True) -> State:
        """What a policy may know. A period's alarms come after its work."""
        fails_in, warned = self.fails_in.take(lives, axis=0), self._alarm_in.take(lives, axis=0)
        if self.problem.is_monitored:
            has_alarm = (warned <= (now if after_work else now - 1)) & (fails_in > now)
            warned = np.where(has_alarm, fails_in, NEVER)
        booked = self.booked.take(lives, axis=0)
        booked[booked < now] = NEVER  # the turbine was given up instead
        return State(
            life=lives,
            ends=self.ends[lives],
            ages=now - self.installed.take(lives, axis=0),
            failed=fails_in <= now,
            booked=booked,
            forecast=self._forecast.take(lives, axis=0),
            warned=warned,
            repair_in=self.repair_in[lives],
        )

    def with_evidence(self, now: int) -> Bools:
        """By part: whether a finding, a signal or an alarm tells of its failure."""
        return (self._forecast != NO_FORECAST) | (self._alarm_in <= now)

    def fail(self, now: int) -> Bools:
        """Let the period's parts fail, and tell on which lives."""
        failing = self._next_failure == now
        self.is_down |= failing
        return failing

    def alarms(self, now: int) -> Ints:
        """The lives on which an alarm is raised at the end of this period."""
        return np.unique(np.flatnonzero(self._alarm_in.ravel() == now) // self.problem.parts)

    def renew(self, now: int, lives: Ints, parts: Bools) -> None:
        """For every life that had a failure or a visit in this period, if only with no parts."""
        part, row = np.nonzero(parts.T)
        renewed = lives[row], part
        self._generation[renewed] += 1
        self.repair_in[renewed[0]] = NEVER
        keys = draws.branch(self._keys[renewed], self._generation[renewed])
        lasts = draws.new_lives(self._cumulative_hazard, part, keys) if self._can_fail else NEVER
        self.fails_in[renewed] = now + lasts
        self.installed[renewed], self.booked[renewed], self._forecast[renewed] = (
            now,
            NEVER,
            NO_FORECAST,
        )
        if self.problem.is_monitored:
            self._draw_alarms(renewed, keys)
        self._find_next_failures(now, lives)

    def _first_failures(self, start: State, keys: draws.Keys) -> Ints:
        fails_in = draws.age_at_failure(self._cumulative_hazard, keys, start.ages) - start.ages
        if (foretold := start.forecast != NO_FORECAST).any():
            # Each forecast belongs to one part, so it occurs once in every run.
            rows = start.forecast[foretold].reshape(self.runs, -1)[0]
            hazard = -np.cumsum(self.cohort.forecasts[rows], axis=1)
            fails_in[foretold] = draws.age_at_failure(
                hazard, keys[foretold].reshape(self.runs, -1)
            ).ravel()
        return fails_in

    def _draw_alarms(self, parts: tuple[Ints, ...], keys: draws.Keys) -> None:
        """An alarm falls `warning` periods before the failure's, so it is known as that one
        starts."""
        detects, warning = (each[parts[1]] for each in self.problem.monitoring)
        fails_in = self.fails_in[parts]
        is_detected = draws.uniform(draws.branch(keys, _DETECTION)) < detects
        is_detected &= fails_in - self.installed[parts] > warning
        self._alarm_in[parts] = np.where(is_detected, np.maximum(fails_in - warning - 1, 0), NEVER)

    def _find_next_failures(self, now: int, lives: Ints) -> None:
        fails_in = self.fails_in.take(lives, axis=0)
        has_failed = fails_in <= now
        self.is_down[lives], fails_in[has_failed] = any_part(has_failed), NEVER
        first = across_parts(np.minimum, fails_in)
        self._next_failure[lives] = np.where(first <= self.ends[lives], first, NEVER)
