"""What block calendars cost: exactly, and as a bound that lets each part plan alone.

Given its dates, each part fails independently of the others, by its renewal density. Only the
set-ups tie the parts together. All costs here are for a whole cycle.
"""

from dataclasses import dataclass

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.lifetimes import Lifetime
from wmplan.domain.renewal import convolve, renewal_density
from wmplan.planners.periodic.cycles import Cycles
from wmplan.planners.periodic.model import PeriodicProblem, whole_life

_ALMOST_CERTAIN = 1 - 1e-12


def after_a_date(lifetime: Lifetime, periods: int) -> tuple[Floats, Floats]:
    """1, 2, … periods on: the chance of a failure, and the mean age, a failed part's being zero."""
    density = renewal_density(lifetime, periods)
    survival = np.exp(np.cumsum(np.append(0, lifetime.log_survival_steps(periods))))
    return density[1:], convolve(np.arange(periods + 1) * survival, density)[1:]


@dataclass(frozen=True)
class Fixed:
    """What the parts whose calendars are settled mean for the others, by period."""

    own_cost: float
    visit: Bools
    none_fails: Floats
    none_planned_works: Floats


class Blocks:
    def __init__(self, problem: PeriodicProblem) -> None:
        parts, length = problem.parts, problem.length
        subject, mend = "block calendars", "use fewer --years or a longer period"
        limits.TABLE_CELLS.check(10 * parts * length**2, subject, mend)
        self.problem = problem
        # By periods since the part's last date, less one; the extra column is a part with no dates.
        self._fails = np.empty((parts, length + 1))
        self._lost_value = np.zeros((parts, length + 1))
        for part, lifetime in enumerate(problem.lifetimes):
            fails, mean_age = after_a_date(lifetime, length)
            self._fails[part] = np.append(fails, 1 / whole_life(lifetime).mean)
            self._lost_value[part, :-1] = problem.value_loss[part] * mean_age
        self._fails = np.minimum(self._fails, _ALMOST_CERTAIN)
        self._repair = problem.corrective
        if problem.setup_rule != "once":
            self._repair = problem.corrective + problem.corrective_mobilization
        self._periods = np.arange(length)
        self._ends = (self._periods[:, None] + self._periods + 1) % length  # of each interval
        self.all = np.arange(parts)
        self.nothing = Fixed(0, np.zeros(length, dtype=bool), np.ones(length), np.ones(length))

    def price(self, calendar: Bools) -> float:
        """The exact cost of a calendar (parts, periods). It knows no solver."""
        return self._settled_cost(self.fix(self.nothing, self.all, calendar), 1.0)

    def fix(self, fixed: Fixed, parts: Ints, calendar: Bools) -> Fixed:
        """Settle these parts' calendars too."""
        length = self.problem.length
        dates = np.where(calendar, self._periods, -length)
        in_last_cycle = dates.max(axis=1, keepdims=True) - length
        previous = np.maximum.accumulate(np.hstack([in_last_cycle, dates[:, :-1]]), axis=1)
        column = np.where(in_last_cycle < -length, length, self._periods - previous - 1)
        fails = self._fails[parts[:, None], column]
        planned = (1 - fails) * self.problem.preventive[parts]
        planned += self._lost_value[parts[:, None], column]
        return Fixed(
            fixed.own_cost + float((fails * self._repair[parts] + calendar * planned).sum()),
            fixed.visit | calendar.any(axis=0),
            fixed.none_fails * (1 - fails).prod(axis=0),
            fixed.none_planned_works * np.where(calendar, fails, 1).prod(axis=0),
        )

    def relax(self, fixed: Fixed, parts: Ints) -> "BlockRelaxation":
        """Costs for the other `parts` whose sum never exceeds the true cost, and equals it for one.

        The chance that none of them fails is a product. Where it is paid for (a planned visit),
        it is bounded by its least value plus each part's own gain on that. Where it saves (the
        one set-up that all failures share), Jensen's inequality splits it.
        """
        problem, fails = self.problem, self._fails[parts, None, :]
        ends = np.hstack([self._ends, self._periods[:, None]])
        running = fails * self._repair[parts][:, ends]
        on_date = (1 - fails) * problem.preventive[parts][:, ends] + self._lost_value[parts, None]
        least_safe = 1 - fails.max(axis=2, keepdims=True)
        if problem.setup_rule == "ungrouped":
            shared = (problem.mobilization * fixed.none_planned_works)[ends] * (1 - fails)
        else:
            visit = (problem.mobilization * fixed.none_fails * least_safe.prod())[ends]
            gain = (1 - fails) / least_safe - 1
            shared = visit * ~fixed.visit[ends]
            running += (visit - shared) * gain
            on_date += shared * gain
        if problem.setup_rule == "once":
            hazard = -np.log1p(-fails)
            weight = hazard[..., : problem.year].mean(axis=2, keepdims=True) + 1e-300
            weight /= weight.sum()
            first_failure = (problem.corrective_mobilization * fixed.none_fails)[ends]
            running += first_failure * weight * -np.expm1(-hazard / weight)
        return BlockRelaxation(
            settled=self._settled_cost(fixed, float(least_safe.prod())),
            intervals=np.cumsum(running[..., :-1], axis=2) + on_date[..., :-1],
            never=running[..., -1].sum(axis=1),
            shared=shared[..., :-1],
            ends=self._ends,
        )

    def _settled_cost(self, fixed: Fixed, others_survive: float) -> float:
        problem = self.problem
        if problem.setup_rule == "ungrouped":
            return fixed.own_cost + float(problem.mobilization @ (1 - fixed.none_planned_works))
        setups = problem.mobilization * fixed.visit * fixed.none_fails * others_survive
        if problem.setup_rule == "once":
            setups += problem.corrective_mobilization * (1 - fixed.none_fails)
        return fixed.own_cost + float(setups.sum())


@dataclass(frozen=True)
class BlockRelaxation:
    settled: float
    intervals: Floats  # (parts, from date, length − 1), without the visit at the end
    never: Floats
    shared: Floats  # the visit, which the parts split
    ends: Ints

    def cycles(self, shares: Floats, firsts: int | None = None) -> Cycles:
        """A bound if the `shares` (parts, periods) of each period sum to at most one."""
        return Cycles(self.intervals + self.shared * shares[:, self.ends], self.never, firsts)

    def within(self, allowed: Bools) -> Bools:
        """Each part's best calendar if visits are free on these dates and barred on others."""
        return Cycles(np.where(allowed[self.ends], self.intervals, np.inf), self.never).cheapest()
