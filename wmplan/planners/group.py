"""The one protocol behind which our planners stand. `choice.planner_for` picks a group's."""

from dataclasses import dataclass
from typing import Protocol

from wmplan.domain.arrays import Floats
from wmplan.domain.cohort import Cohort
from wmplan.domain.plan.advice import Advice, Alternatives
from wmplan.domain.plan.campaigns import GroupSchedule
from wmplan.planners.lifecycle.tables import SolvedDesign
from wmplan.planners.saving import SavingShare
from wmplan.world.policy import GroupPolicy


@dataclass(frozen=True)
class SolvedCohort:
    """Some turbines, and the tables that they were priced by. It holds arrays, and no planner."""

    cohort: Cohort
    solved: SolvedDesign


@dataclass(frozen=True)
class GroupAdvice:
    """All that a planner says of one group on the planning date."""

    schedule: GroupSchedule
    savings: tuple[SavingShare, ...]  # against its own `run_to_failure`
    cohorts: tuple[SolvedCohort, ...]  # from which alternatives can be priced later


class GroupPlanner(Protocol):
    """Plans one group. Making one costs nothing, and each method does its own work."""

    def advise(self, fleet_size: int, seed: int) -> GroupAdvice:
        """Return the group's schedule, and what it saves.

        The group takes its share of the effort that a fleet of `fleet_size` turbines is given.
        `seed` fixes the simulated lives.
        """

    def alternatives(self, priced: SolvedCohort, advice: Advice) -> Alternatives:
        """Price the other choices of a cohort's only turbine, which has that advice."""

    def quick_alternatives(self, priced: SolvedCohort, advice: Advice) -> Alternatives:
        """Price those of them that need no simulation."""

    def cost_of_moving(self, priced: SolvedCohort) -> Floats | None:
        """Price every period for that turbine's planned visit, if it can be moved by itself."""

    def as_policy(self) -> GroupPolicy:
        """Return the policy that the advice follows, to be simulated."""

    def run_to_failure(self) -> GroupPolicy:
        """Return the baseline against which the saving is measured."""
