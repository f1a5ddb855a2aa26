"""The campaign planner behind the protocol, for a group that its vessel ties together."""

from functools import cached_property

from wmplan.domain.group import Group
from wmplan.domain.plan.advice import Advice, Alternatives
from wmplan.planners.campaign.advice import schedule_of
from wmplan.planners.campaign.alternatives import alternatives
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.pilot import prepared_policy
from wmplan.planners.campaign.policy import CampaignPolicy
from wmplan.planners.campaign.saving import simulated_saving
from wmplan.planners.group import GroupAdvice, SolvedCohort
from wmplan.planners.lifecycle.alternatives import part_cases
from wmplan.planners.lifecycle.visits import Pricer


class CampaignPlanner:
    """A `GroupPlanner` that books the vessel, and fills each campaign's list."""

    def __init__(self, group: Group) -> None:
        self._group = group

    def advise(self, fleet_size: int, seed: int) -> GroupAdvice:
        """Return the decision on booking, the coming campaigns, and what they save."""
        policy = self.as_policy()
        portion = self._farm.turbines / fleet_size
        year_of = self._group.fleet.calendar.years_of(self._farm.periods)
        saving, newly_booked = simulated_saving(policy, self.run_to_failure, portion, seed, year_of)
        return GroupAdvice(
            schedule=schedule_of(self._group, policy, newly_booked),
            savings=(saving,),
            cohorts=tuple(map(SolvedCohort, self._farm.cohorts, policy.designs)),
        )

    def alternatives(self, priced: SolvedCohort, advice: Advice) -> Alternatives:
        """Simulate other dates, another list of parts, and leaving the turbine off its campaign."""
        (id,) = priced.cohort.ids
        return alternatives(self.as_policy(), id, advice)

    def quick_alternatives(self, priced: SolvedCohort, advice: Advice) -> Alternatives:
        """Return each part's case with no prices, since those all need a simulation."""
        cases = part_cases(Pricer(priced.solved), priced.cohort.state, advice)
        return Alternatives.of_parts_only(cases)

    def cost_of_moving(self, priced: SolvedCohort) -> None:
        """Return no prices, since a visit's date is its campaign's."""

    def as_policy(self) -> CampaignPolicy:
        """Return the policy that the advice follows."""
        return prepared_policy(self._farm)

    def run_to_failure(self) -> CampaignPolicy:
        """Return the same policy, forbidden to replace a part by its age or for a finding."""
        return prepared_policy(self._farm, replaces_by_age=False)

    @cached_property
    def _farm(self) -> SharedFarm:
        return SharedFarm.of(self._group)
