"""A cohort's turbines in many runs, as they really are."""

from collections.abc import Sequence

import numpy as np

from wmplan.domain.arrays import Bools, Ints, across_parts, any_part
from wmplan.domain.cohort import NO_FORECAST, Cohort, State
from wmplan.domain.problem import NEVER, Problem
from wmplan.world import draws

_DETECTION = 2**40  # a label for draws that no generation of parts reaches


class SimulatedLives:
    """Life `run × turbines + turbine` is one turbine in one run.

    Arrays are (lives,) or (lives, parts). Each part's failure is drawn when it is installed. A
    policy must read neither `fails_in` nor anything else that lies in the future.
    """

    def __init__(
        self, problem: Problem, cohort: Cohort, runs: Sequence[int], seed: int | None
    ) -> None:
        """Draw the first failures. With no seed, nothing fails that has not failed already."""
        self.problem = problem
        self.cohort = cohort
        self.runs = len(runs)
        turbines = len(cohort.ids)
        self.run, self.turbine = np.divmod(np.arange(self.runs * turbines), turbines)

        start = cohort.state[self.turbine]
        self.ends = start.ends
        self.installed = -start.ages  # the period at whose end each part was new
        self.is_down = start.is_down
        self.booked = start.booked
        self.repair_in = start.repair_in
        self._forecast = start.forecast

        self._can_fail = seed is not None
        keys = draws.part_keys(seed or 0, runs, cohort.ids, problem.names)
        self._keys = keys.reshape(-1, problem.parts)
        self._generation = np.zeros_like(start.ages)  # of the part in place, from 0
        self._cumulative_hazard = -np.cumsum(problem.log_survival_steps, axis=1)

        first_keys = draws.branch(self._keys, self._generation)
        first_failures = self._first_failures(start, first_keys) if self._can_fail else NEVER
        self.fails_in = np.where(start.failed, 0, first_failures)  # the period of each failure
        self._alarm_in = np.full(self.fails_in.shape, NEVER)
        if problem.is_monitored:
            left_to_detect = np.nonzero(~(start.failed | start.has_evidence))
            self._draw_alarms(left_to_detect, first_keys[left_to_detect])
        self._next_failure = np.full(len(self), NEVER)
        self._find_next_failures(0, np.arange(len(self)))

    def __len__(self) -> int:
        return len(self.run)

    def state(self, now: int, lives: Ints, *, after_work: bool = True) -> State:
        """Return what a policy may know. A period's alarms come after its work."""
        fails_in = self.fails_in.take(lives, axis=0)
        if self.problem.is_monitored:
            last_heard = now if after_work else now - 1
            has_alarm = (self._alarm_in.take(lives, axis=0) <= last_heard) & (fails_in > now)
            warned = np.where(has_alarm, fails_in, NEVER)
        else:
            warned = np.full(fails_in.shape, NEVER)
        booked = self.booked.take(lives, axis=0)
        booked[booked < now] = NEVER  # the turbine was given up instead
        return State(
            life=lives,
            ends=self.ends[lives],
            ages=now - self.installed.take(lives, axis=0),
            failed_in=np.where(fails_in <= now, fails_in, NEVER),
            booked=booked,
            forecast=self._forecast.take(lives, axis=0),
            warned=warned,
            repair_in=self.repair_in[lives],
        )

    def with_evidence(self, now: int) -> Bools:
        """Tell, by part, whether a finding, a signal or an alarm foretells its failure."""
        return (self._forecast != NO_FORECAST) | (self._alarm_in <= now)

    def standing(self, now: int) -> Ints:
        """Return the lives that start this period down, and so lose its revenue."""
        if not self.problem.may_stand:
            return np.zeros(0, dtype=np.int64)
        down = np.flatnonzero(self.is_down)
        return down[self.ends[down] >= now]

    def fail(self, now: int) -> Bools:
        """Let the period's parts fail, and mark their lives. Earlier failures count in period 1."""
        is_failing = self._next_failure == now
        self.is_down |= is_failing
        return self.is_down.copy() if now == 1 else is_failing

    def alarms(self, now: int) -> Ints:
        """Return the lives on which an alarm is raised at the end of this period."""
        return np.unique(np.flatnonzero(self._alarm_in.ravel() == now) // self.problem.parts)

    def renew(self, now: int, lives: Ints, parts: Bools) -> None:
        """Install new parts. It must be told of every life that had a failure, parts or none."""
        part, row = np.nonzero(parts.T)  # in the components' order, as `new_lives` needs
        renewed = (lives[row], part)
        self._generation[renewed] += 1
        keys = draws.branch(self._keys[renewed], self._generation[renewed])
        lasts = draws.new_lives(self._cumulative_hazard, part, keys) if self._can_fail else NEVER
        self.fails_in[renewed] = now + lasts
        self.installed[renewed] = now
        self.booked[renewed] = NEVER
        self._forecast[renewed] = NO_FORECAST
        self.repair_in[lives[row]] = NEVER
        if self.problem.is_monitored:
            self._draw_alarms(renewed, keys)
        self._find_next_failures(now, lives)

    def _first_failures(self, start: State, keys: draws.Keys) -> Ints:
        """Draw when each part in place fails: by its forecast if it has one, and else by age."""
        ages = draws.age_at_failure(self._cumulative_hazard, keys, start.ages, self.problem.past)
        fails_in = ages - start.ages
        has_forecast = start.forecast != NO_FORECAST
        if has_forecast.any():
            # Each forecast belongs to one part, so it occurs once in every run.
            forecasts = start.forecast[has_forecast].reshape(self.runs, -1)[0]
            cumulative_hazard = -np.cumsum(self.cohort.forecasts[forecasts], axis=1)
            keys_by_run = keys[has_forecast].reshape(self.runs, -1)
            fails_in[has_forecast] = draws.age_at_failure(cumulative_hazard, keys_by_run).ravel()
        return fails_in

    def _draw_alarms(self, parts: tuple[Ints, ...], keys: draws.Keys) -> None:
        """Draw which of these (life, component) parts will raise an alarm before they fail."""
        _, component = parts
        detected_shares, warnings = self.problem.monitoring
        warning = warnings[component]
        fails_in = self.fails_in[parts]
        is_detected = draws.uniform(draws.branch(keys, _DETECTION)) < detected_shares[component]
        is_detected &= fails_in - self.installed[parts] > warning
        # It is raised `warning` periods before the failure. Work that need not wait can be done in
        # that very period, so there it is heard as the one before ends.
        heard_early = self.problem.time_to_answer == 0
        alarm_in = np.maximum(fails_in - warning - heard_early, 0)
        self._alarm_in[parts] = np.where(is_detected, alarm_in, NEVER)

    def _find_next_failures(self, now: int, lives: Ints) -> None:
        fails_in = self.fails_in.take(lives, axis=0)
        has_failed = fails_in <= now
        self.is_down[lives] = any_part(has_failed)
        fails_in[has_failed] = NEVER
        first = across_parts(np.minimum, fails_in)
        self._next_failure[lives] = np.where(first <= self.ends[lives], first, NEVER)
