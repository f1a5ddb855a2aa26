"""Prices a finished plan's alternatives, from the tables that its planners left."""

from collections.abc import Sequence
from dataclasses import dataclass

from wmplan.domain.arrays import Floats
from wmplan.domain.group import Group
from wmplan.domain.plan.advice import Alternatives
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.planners.choice import planner_for
from wmplan.planners.group import GroupPlanner, SolvedCohort


@dataclass(frozen=True)
class GroupTables:
    """A group, and the tables that its turbines were priced by."""

    group: Group
    cohorts: tuple[SolvedCohort, ...]


class Repricer:
    """Finds each turbine's planner and tables, and asks for its other choices."""

    def __init__(self, tables: Sequence[GroupTables]) -> None:
        self._by_turbine: dict[str, tuple[GroupPlanner, SolvedCohort]] = {}
        for of_group in tables:
            planner = planner_for(of_group.group)
            for cohort in of_group.cohorts:
                self._by_turbine |= dict.fromkeys(cohort.cohort.ids, (planner, cohort))

    def alternatives(self, plan: TurbinePlan, *, simulates: bool = True) -> Alternatives:
        """Return what a turbine's other choices would cost. One out of service has none.

        Unless it `simulates`, those that need a simulation are left out.
        """
        if plan.advice is None:
            return Alternatives.of_parts_only(())
        planner, priced = self._find(plan)
        price = planner.alternatives if simulates else planner.quick_alternatives
        return price(priced, plan.advice)

    def first_cost_of_moving(self, plans: Sequence[TurbinePlan]) -> tuple[str, Floats] | None:
        """Return the first turbine whose visit can be moved, and what each period would add."""
        for plan in plans:
            if plan.is_still_open:
                planner, priced = self._find(plan)
                extra = planner.cost_of_moving(priced)
                if extra is not None:
                    return plan.turbine.id, extra
        return None

    def _find(self, plan: TurbinePlan) -> tuple[GroupPlanner, SolvedCohort]:
        id = plan.turbine.id
        planner, priced = self._by_turbine[id]
        return planner, SolvedCohort(priced.cohort.of_ids([id]), priced.solved)
