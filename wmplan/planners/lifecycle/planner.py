"""The lifecycle planner behind the protocol, for a group whose turbines are not tied together."""

from functools import partial

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.cohort import Cohort
from wmplan.domain.fleet import Fleet
from wmplan.domain.group import Group
from wmplan.domain.plan.advice import Advice, Alternatives
from wmplan.domain.plan.campaigns import GroupSchedule
from wmplan.planners.by_age import assignments_without_planned_work, reaction_of
from wmplan.planners.group import GroupAdvice, SolvedCohort
from wmplan.planners.lifecycle.advice import advise
from wmplan.planners.lifecycle.alternatives import alternatives, cost_of_moving
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.recursion import solve_cohort
from wmplan.planners.lifecycle.saving import saving_of
from wmplan.planners.lifecycle.visits import Pricer
from wmplan.world.own_visits import Assignment, SeparateVisits


class LifecyclePlanner:
    """A `GroupPlanner` that solves each design once, and plans each turbine by itself."""

    def __init__(self, group: Group) -> None:
        self._group = group

    def advise(self, fleet_size: int, seed: int) -> GroupAdvice:
        """Return each turbine's next visit, and what they save."""
        visits: dict[str, Advice] = {}
        savings = []
        solutions = []
        for fleet in self._group.fleet.by_design():
            cohort = Cohort.of(fleet.in_service)
            solved = solve_cohort(fleet.problem(), cohort)
            policy = LifecyclePolicy(solved)
            advice = advise(policy, cohort.state)
            visits |= zip(cohort.ids, advice, strict=True)
            prices = np.array([visit.cost_to_go for visit in advice])
            baseline = reaction_of(fleet, solved.problem, cohort)
            portion = len(cohort.ids) / fleet_size
            year_of = fleet.calendar.years_of(cohort.periods)
            savings.append(saving_of(policy, baseline, cohort, prices, portion, seed, year_of))
            solutions.append(SolvedCohort(cohort, solved))
        return GroupAdvice(GroupSchedule(visits), tuple(savings), tuple(solutions))

    def alternatives(self, priced: SolvedCohort, advice: Advice) -> Alternatives:
        """Price another list of parts, other dates and no visit."""
        return alternatives(LifecyclePolicy(priced.solved), priced.cohort.state, advice)

    def quick_alternatives(self, priced: SolvedCohort, advice: Advice) -> Alternatives:
        """Price the same, since none needs a simulation."""
        return self.alternatives(priced, advice)

    def cost_of_moving(self, priced: SolvedCohort) -> Floats:
        """Price every period for a planned visit."""
        return cost_of_moving(Pricer(priced.solved), priced.cohort.state)

    def as_policy(self) -> SeparateVisits:
        """Return the policy that the advice follows."""
        designs = self._group.fleet.by_design()
        return self._separately([_planned(fleet) for fleet in designs])

    def run_to_failure(self) -> SeparateVisits:
        """Return the policy that only answers failures, alarms and bookings."""
        assignments = []
        for fleet in self._group.fleet.by_design():
            assignments += assignments_without_planned_work(fleet)
        return self._separately(assignments)

    def _separately(self, assignments: list[Assignment]) -> SeparateVisits:
        return SeparateVisits(assignments, has_vessel=self._group.campaign is not None)


def _planned(fleet: Fleet) -> Assignment:
    problem = fleet.problem()
    cohort = Cohort.of(fleet.in_service)
    return Assignment(problem, cohort, partial(LifecyclePolicy, solve_cohort(problem, cohort)))
