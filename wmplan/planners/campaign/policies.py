"""The policies of a farm that shares a vessel. Each prepares a fleet of one farm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import any_part
from wmplan.domain.fleet import Fleet
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.planned import CampaignPlanner, prepare_planner
from wmplan.planners.campaign.ruled import RuledFarm, tuned
from wmplan.planners.campaign.rules import CampaignRule
from wmplan.world.engine import Campaigns, Step
from wmplan.world.own_visits import Alone
from wmplan.world.trace import TraceEntry


def lifecycle(fleet: Fleet) -> CampaignPlanner:
    return prepare_planner(SharedFarm.of(fleet))


def batch(fleet: Fleet) -> RuledFarm:
    return tuned(SharedFarm.of(fleet), by_calendar=False)


def calendar(fleet: Fleet) -> RuledFarm:
    return tuned(SharedFarm.of(fleet), by_calendar=True)


def run_to_failure(fleet: Fleet) -> RuledFarm:
    return RuledFarm(SharedFarm.of(fleet), CampaignRule())


def shares_nothing(fleet: Fleet) -> bool:
    """Whether a farm has no vessel, or one so free that each turbine is best planned by itself."""
    campaign = fleet.campaigns.get(fleet.in_service[0].farm)
    periods = max(each.remaining for each in fleet.in_service)
    return campaign is None or campaign.vessel(fleet.calendar, periods).is_free


@dataclass(frozen=True)
class FreeVessel:
    """Such a farm's turbines. Its vessel comes in each period with any work."""

    units: Sequence[Alone]

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Campaigns]:
        came = np.zeros(
            (len(runs), 1 + max(each.cohort.periods for each in self.units)), dtype=bool
        )
        for unit in self.units:
            for step in unit.unfold(runs, seed):
                visited = step.lives[any_part(step.repaired | step.replaced)]
                came[step.cohort.run[visited], step.period] = True
                yield step
        yield Campaigns(came, np.zeros(came.shape[1]), 1.0, self.units[0].cohort.ids[0])

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        return [event for unit in self.units for event in unit.trace(turbine, seed)]
