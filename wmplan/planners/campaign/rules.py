"""The simple rules that a site manager could follow instead of the planner.

A rule replaces parts at shares of their *classical* ages. Those minimise the long-run cost of a
part that is replaced at a fixed age a, with F(a) its chance of failing before then:

    cost per period = [F(a) × cost of a failure + (1 - F(a)) × planned cost] / mean time in place
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.problem import NEVER, Problem
from wmplan.domain.renewal import first_failure

_WORTHWHILE = 0.999  # an age must cost less than this share of never replacing


@dataclass(frozen=True)
class CampaignRule:
    """One rule. With its defaults, it is `at-once`. Times are in periods."""

    down: int = 1  # book when so many are down, beyond what booked campaigns can take
    wait: int = NEVER  # or when one of them has stood this long
    months: tuple[int, ...] | None = None  # or else come in these months, from 0
    visit_from: float = np.inf  # visit a turbine with a part past this share of its classical age
    replace_from: float = np.inf  # at a visit, replace parts past this share of their age to join
    no_planned_work: int = 0  # in a turbine's last periods
    no_repairs: int = 0  # in a turbine's last periods
    no_campaigns: int = 0  # in the farm's last periods


@dataclass(frozen=True)
class ClassicalAges:
    """Each part's best fixed age of replacement, or infinity if it has none."""

    alone: Floats  # where it pays for its own visit
    joining: Floats  # where it joins one

    @classmethod
    def of(cls, problem: Problem, notice: int) -> "ClassicalAges":
        """Find them at the year's mean costs. A failed turbine stands for the vessel's notice."""
        flat = problem.without_seasons()
        ages = np.arange(1, 2 * problem.life + 1)
        new = np.array([0])
        fails_at = np.array([first_failure(life, new, len(ages))[0] for life in problem.lifetimes])
        failed_by = np.cumsum(fails_at, axis=1)  # (parts, ages)
        time_in_place = np.cumsum(1 - failed_by + fails_at, axis=1)
        lost_revenue = flat.revenue[0] * notice
        failure = flat.corrective[:, :1] + flat.corrective_mobilization[0] + lost_revenue
        preventive = flat.preventive[:, :1] + flat.value_loss[:, None] * ages

        def best_age(planned: Floats) -> Floats:
            rates = (failure * failed_by + planned * (1 - failed_by)) / time_in_place
            pays = rates.min(axis=1) < _WORTHWHILE * rates[:, -1]
            return np.where(pays, ages[rates.argmin(axis=1)], np.inf)

        return cls(alone=best_age(preventive + flat.mobilization[0]), joining=best_age(preventive))

    def to_visit(self, visit_from: float | Floats) -> Floats:
        """Return the ages that put a turbine on a campaign's list."""
        return visit_from * self.alone

    def to_replace(self, visit_from: float | Floats, replace_from: float | Floats) -> Floats:
        """Return the ages from which parts are replaced on a turbine that is visited."""
        return np.minimum(self.to_visit(visit_from), replace_from * self.joining)
