"""How the farms of a region divide what their vessel costs."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from wmplan.domain.arrays import Floats, Ints, any_part
from wmplan.domain.campaign import shares_of_a_vessel
from wmplan.world.steps import Step


class VesselShares:
    """Counts each farm's turbines on each campaign. Farms are numbered as in the accounts."""

    def __init__(self, farm_of: Mapping[str, int], ends: Mapping[str, int], runs: int) -> None:
        """`ends` is the last period of each turbine that shares its vessel with another farm."""
        self._farm_of = farm_of
        self._ends = ends
        self._runs = runs
        self._served: dict[int, list[tuple[Ints, Ints]]] = defaultdict(list)  # farms and runs

    def count(self, step: Step) -> None:
        """Note the turbines that a step has visited."""
        cohort = step.cohort
        ids = cohort.cohort.ids
        if ids[0] in self._ends:
            visited = step.lives[any_part(step.repaired | step.replaced)]
            farms = np.array([self._farm_of[ids[row]] for row in cohort.turbine[visited]], np.int64)
            self._served[step.period].append((farms, cohort.run[visited]))

    def of_campaign(self, turbines: tuple[str, ...], period: int) -> tuple[Ints, Floats]:
        """Return the farms of a group, and their shares in a period's campaign: (farms, runs)."""
        if turbines[0] not in self._ends:
            return np.array([self._farm_of[turbines[0]]]), np.ones((1, self._runs))
        in_service = [self._farm_of[id] for id in turbines if self._ends[id] >= period]
        farms, sizes = np.unique(in_service, return_counts=True)
        served = np.zeros((len(farms), self._runs))
        for farm, run in self._served.pop(period, []):
            np.add.at(served, (farms.searchsorted(farm), run), 1)
        return farms, shares_of_a_vessel(served, sizes[:, None].astype(float))
