"""The backward recursions: what the rest of a life costs with a new part, and with all parts new.

Each part is solved alone, over its age and the period. The parts' own costs only guess at how they
will share visits, so the same sweep also prices a turbine whose parts are all equally old.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from wmplan.domain.arrays import Floats, Ints, batches
from wmplan.domain.problem import Problem

ROUNDING = 1e-10  # a tie must not call for work on the strength of rounding noise


@dataclass(frozen=True)
class Rules:
    """How the recursions see a turbine's options."""

    planned_share: float  # of a mobilization, that one part expects to pay when planned
    by_age: bool = True  # False: only an alarm or a booking has a working part replaced
    failure_surcharge: Floats | None = (
        None  # by period: what a failure adds where a crane is shared
    )
    visit_surcharge: Floats | None = None  # the same for a planned visit; infinite when closed
    after_replacement: Floats | None = None  # (parts, periods): in place of a new part's own cost

    @classmethod
    def usual(cls, problem: Problem, *, by_age: bool = True) -> "Rules":
        """A failure calls the crew by itself. A planned visit is shared with about half the
        parts."""
        return cls(2 / (problem.parts + 1), by_age)


@dataclass(frozen=True)
class Tables:
    """Arrays are (ends, parts, periods + 1) or (ends, periods + 1), in money of that period."""

    ends: Ints  # the different ends of life, rising
    when_new: Floats  # a part's cost to go, when it is new
    on_failure: Floats  # its repair, and all that follows it
    on_replacement: Floats  # the same for a planned replacement, before value loss
    corrective: Floats  # what its failure costs, given monitoring and the chance to wait
    restart: Floats  # the cost to go of a turbine as good as new
    abandonment: Floats  # the revenue that is lost by leaving it down for good; else infinite

    def __deepcopy__(self, memo: object) -> Self:
        return self  # it never changes

    def index(self, ends: Ints) -> Ints:
        return self.ends.searchsorted(ends)


def solve_tables(problem: Problem, ends: Ints, rules: Rules) -> Tables:
    """Lives that differ by whole cycles of the costs share one solution."""
    ends = np.unique(ends)
    cycle = problem.cycle if rules.failure_surcharge is None else None
    longest = {int(end % cycle if cycle else end): int(end) for end in ends}
    solved = np.array(sorted(longest.values(), reverse=True))
    width = int(ends[-1]) + 1
    arrays = {
        name: np.zeros((len(ends), *shape)) for name, shape in _shapes(problem.parts, width).items()
    }
    sources = np.array([longest[int(end % cycle if cycle else end)] for end in ends])
    for batch in batches(len(solved), 10 * problem.parts * width):
        sweep = _Sweep(problem, solved[batch], rules).run()
        for row, source in enumerate(solved[batch]):
            for at in np.flatnonzero(sources == source):
                for name, values in arrays.items():
                    own = getattr(sweep, name)[row, ..., source - ends[at] : source + 1]
                    values[at, ..., : ends[at] + 1] = own
    return Tables(ends, **arrays)


def unforeseen_premium(problem: Problem) -> Floats:
    """How much more a failure costs than the planner allows for a monitored part: (parts, periods).

    An alarm that comes in time turns the failure into a planned replacement, so the planner uses
    the blend of the two costs.
    """
    detects, warning = problem.monitoring
    in_time = np.where(warning > problem.lead_time, detects, 0)[:, None]
    lost_value = problem.value_loss * [min(each.mean, problem.life) for each in problem.lifetimes]
    planned = problem.preventive + lost_value[:, None] + problem.mobilization
    return in_time * np.maximum(problem.corrective + problem.corrective_mobilization - planned, 0)


def cost_of_failing(
    base: Floats, any_fails: Floats, fails: Floats, excess: Floats, cap: Floats
) -> Floats:
    """The expected cost of a period's failures, where the turbine can be given up at `cap`.

    `base` is what the visit and all that follows cost if no part is dearer for having failed. Each
    part `fails` with its chance, and is then dearer by `excess`; both are (rows, parts, periods).
    """
    least = np.minimum(base, cap)
    dearer = np.minimum(base[:, None] + excess, cap[:, None]) - least[:, None]
    return any_fails * least + (fails * dearer).sum(axis=1)


def _shapes(parts: int, width: int) -> dict[str, tuple[int, ...]]:
    names = [each.name for each in fields(Tables)][1:]
    return {
        name: (width,) if name in ("restart", "abandonment") else (parts, width) for name in names
    }


class _Sweep:
    """Several ends of life at once, the longest first. It fills the arrays of `Tables`."""

    def __init__(self, problem: Problem, ends: Ints, rules: Rules) -> None:
        self._problem, self._ends, self._rules = problem, ends, rules
        last, parts = int(ends[0]), problem.parts
        self.when_new, self.on_failure, self.on_replacement, self.corrective = np.zeros(
            (4, len(ends), parts, last + 1)
        )
        self.restart = np.zeros((len(ends), last + 1))
        self.abandonment = np.full((len(ends), last + 1), 0.0 if problem.may_stand else np.inf)
        nothing = np.zeros(last + 1)
        self._failure_surcharge = (
            nothing if rules.failure_surcharge is None else rules.failure_surcharge
        )
        self._visit_surcharge = nothing if rules.visit_surcharge is None else rules.visit_surcharge
        self._blended = problem.corrective - unforeseen_premium(problem)
        steps = problem.log_survival_steps[:, :last]
        self._fails, self._any_fails = -np.expm1(steps), -np.expm1(steps.sum(axis=0))
        ages = np.arange(1, last + 1) if problem.value_loss.any() else np.zeros(1)
        self._lost_value = problem.value_loss[:, None] * ages
        # By age, after the period in hand: for one part, and for a turbine of equally old parts.
        self._part_to_go = np.zeros((len(ends), parts, last + 1))
        self._turbine_to_go = np.zeros((len(ends), last + 1))

    def run(self) -> "_Sweep":
        for period in range(int(self._ends[0]), 0, -1):
            alive = np.s_[: int((self._ends >= period).sum())]
            self._price_events(period, alive)
            preventive = self._problem.preventive[:, period, None] + self._lost_value[:, :period]
            self._step_turbine(period, alive, preventive)
            self._step_parts(period, alive)
        return self

    def _price_events(self, period: int, alive: slice) -> None:
        problem, rules, now = self._problem, self._rules, np.s_[alive, :, period]
        given = rules.after_replacement
        after = self.when_new[now] if given is None else given[:, period]
        visit = problem.mobilization[period] + self._visit_surcharge[period]
        self.on_replacement[now] = (
            problem.preventive[:, period] + rules.planned_share * visit + after
        )
        call = problem.corrective_mobilization[period] + self._failure_surcharge[period]
        self.corrective[now] = self._blended[:, period]
        self.on_failure[now] = repair = self.corrective[now] + call + after
        if not problem.may_stand:
            return
        abandonment = self.abandonment[alive, period, None]
        self.abandonment[alive, period - 1] = problem.discount * (
            problem.revenue[period] + abandonment[:, 0]
        )
        if rules.failure_surcharge is None and period < self._ends[0]:
            # A repair may wait for a cheaper season. The surcharge holds that for a shared crane.
            later = problem.discount * (
                problem.revenue[period + 1] + self.on_failure[alive, :, period + 1]
            )
            pays = later < np.minimum(repair, abandonment * (1 - ROUNDING))
            self.corrective[now] -= np.where(pays, repair - later, 0)
            repair = np.where(pays, later, repair)
        self.on_failure[now] = np.minimum(repair, abandonment)

    def _step_parts(self, period: int, alive: slice) -> None:
        working = self._part_to_go[alive, :, 1 : period + 1]
        if self._rules.by_age:
            replaced = self.on_replacement[alive, :, period, None] + self._lost_value[:, :period]
            working = np.minimum(working, replaced)
        to_go = self.on_failure[alive, :, period, None] - working
        to_go *= self._fails[:, :period]
        to_go += working
        np.multiply(to_go, self._problem.discount, out=self._part_to_go[alive, :, :period])
        self.when_new[alive, :, period - 1] = self._part_to_go[alive, :, 0]

    def _step_turbine(self, period: int, alive: slice, preventive: Floats) -> None:
        problem, now = self._problem, np.s_[alive, :, period, None]
        fails, any_fails = self._fails[:, :period], self._any_fails[:period]
        if_working = self._part_to_go[alive, :, 1 : period + 1] - self.when_new[now]
        all_kept = if_working.sum(axis=1)
        if self._rules.by_age:
            np.minimum(if_working, preventive, out=if_working)
        onward = if_working.sum(axis=1)
        is_useful = onward < all_kept - ROUNDING * self.restart[alive, period, None]
        onward += self.restart[alive, period, None]
        base = onward + (problem.corrective_mobilization[period] + self._failure_surcharge[period])
        if problem.may_stand:
            excess, cap = self.corrective[now] - if_working, self.abandonment[alive, period, None]
            failure = cost_of_failing(base, any_fails, fails, excess, cap)
        else:
            failure = any_fails * base + self.corrective[alive, :, period] @ fails
            failure -= np.einsum("pa,epa->ea", fails, if_working)
        visit = onward + (problem.mobilization[period] + self._visit_surcharge[period])
        working = self._turbine_to_go[alive, 1 : period + 1]
        working = np.where(is_useful, np.minimum(working, visit), working)
        self._turbine_to_go[alive, :period] = problem.discount * (
            failure + (1 - any_fails) * working
        )
        self.restart[alive, period - 1] = self._turbine_to_go[alive, 0]
