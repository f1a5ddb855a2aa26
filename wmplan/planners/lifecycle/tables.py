"""A design as it has been solved: plain arrays, from which every price is read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Floats, Ints, NamedArrays
from wmplan.domain.problem import Problem
from wmplan.planners.lifecycle.heuristics import share_of_a_planned_visit

ROUNDING = 1e-10  # a tie must not call for work on the strength of rounding noise
LOG_NEGLIGIBLE = -600.0  # weights are held above e^-600, so that dividing by one is safe


@dataclass(frozen=True)
class Surcharges:
    """What a shared vessel adds to one turbine's costs, by period."""

    on_failure: Floats
    on_visit: Floats  # a planned one; infinite where the period is closed


@dataclass(frozen=True)
class Assumptions:
    """How the recursions see a turbine's options."""

    planned_share: float  # of a mobilization, that one part expects to pay when planned
    replaces_by_age: bool = True  # else only an alarm or a booking has a working part replaced
    surcharges: Surcharges | None = None
    after_replacement: Floats | None = None  # (parts, periods): in place of a new part's cost to go

    @classmethod
    def usual(
        cls, problem: Problem, *, replaces_by_age: bool = True, surcharges: Surcharges | None = None
    ) -> "Assumptions":
        """Return our planner's own assumptions."""
        return cls(share_of_a_planned_visit(problem.parts), replaces_by_age, surcharges)


@dataclass(frozen=True)
class PartTables(NamedArrays):
    """One part by itself. Arrays are (ends of life, parts, periods), in money of that period."""

    when_new: Floats  # its cost to go, when it is new
    on_failure: Floats  # its repair, and all that follows it
    on_replacement: Floats  # the same for a planned replacement, before value loss
    corrective: Floats  # what its failure costs, given monitoring and the chance to wait


@dataclass(frozen=True)
class TurbineTables(NamedArrays):
    """A whole turbine. Arrays are (ends of life, periods), in money of that period."""

    restart: Floats  # its cost to go, when all its parts are new
    abandonment: Floats  # the revenue that is lost by leaving it down for good; else infinite


@dataclass(frozen=True)
class SolvedDesign:
    """The tables of one design, for each end of life that its turbines have."""

    problem: Problem
    assumptions: Assumptions
    ends: Ints  # the different ends of life, rising
    part: PartTables
    turbine: TurbineTables
    forecasts: Floats  # those of its cohort: (forecasts, periods from 1)

    def table_of(self, ends: Ints) -> Ints:
        """Return where each of these ends of life lies in the tables."""
        return self.ends.searchsorted(ends)

    def restart(self, ends: Ints, periods: slice) -> Floats:
        """Return `TurbineTables.restart` for turbines with these ends of life."""
        return self._by_turbine(self.turbine.restart, ends, periods)

    def abandonment(self, ends: Ints, periods: slice) -> Floats:
        """Return `TurbineTables.abandonment` for turbines with these ends of life."""
        return self._by_turbine(self.turbine.abandonment, ends, periods)

    @cached_property
    def unforeseen_premium(self) -> Floats:
        """The function of that name, for this design."""
        return unforeseen_premium(self.problem)

    def _by_turbine(self, table: Floats, ends: Ints, periods: slice) -> Floats:
        if len(table) == 1:  # one row broadcasts, and saves a copy for each turbine
            return table[:, periods]
        return table[self.table_of(ends), periods]


def unforeseen_premium(problem: Problem) -> Floats:
    """Return how much more a monitored part's failure costs than is planned for: (parts, periods).

    A heuristic: an alarm that comes in time turns the failure into a planned replacement, so the
    planner uses the blend of the two costs.
    """
    detected_share, warning = problem.monitoring
    share_in_time = np.where(warning > problem.time_to_answer, detected_share, 0)[:, None]
    usual_ages = [min(lifetime.mean, problem.life) for lifetime in problem.lifetimes]
    lost_value = problem.value_loss * usual_ages
    planned = problem.preventive + lost_value[:, None] + problem.mobilization
    unplanned = problem.corrective + problem.corrective_mobilization
    return share_in_time * np.maximum(unplanned - planned, 0)


def capped_cost_of_failing(
    base: Floats, any_fails: Floats, fails: Floats, excess: Floats, abandonment: Floats
) -> Floats:
    """Return the expected cost of a period's failures, where the turbine can be given up instead.

    `base` is what the repair and all that follows cost if no part is dearer for having failed. Each
    part `fails` with its chance, and is then dearer by `excess`; both are (rows, parts, periods).
    """
    capped_base = np.minimum(base, abandonment)
    with_excess = np.minimum(base[:, None] + excess, abandonment[:, None])
    capped_excess = with_excess - capped_base[:, None]
    return any_fails * capped_base + (fails * capped_excess).sum(axis=1)
