"""What the campaign plan saves one farm, by simulating it beside its baseline on common lives."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.policy import CampaignPolicy, PlannedDispatcher
from wmplan.planners.lifecycle.confidence import Sharing, costs_by_draw, sharing_a_turbine
from wmplan.planners.lifecycle.tables import SolvedDesign
from wmplan.planners.saving import CostsByDraw, SampledMean, SavingShare
from wmplan.planners.yearly import YearlyShare, YearlyTotals
from wmplan.world.policy import GroupPolicy
from wmplan.world.steps import Bill, Step, total_costs

_LIVES = 5000  # for the whole fleet
_FEWEST_RUNS = 12  # for each farm


@dataclass(frozen=True)
class LikelyPeriods:
    """When simulated lives have their first campaign that is not booked yet. None is never."""

    p10: int | None
    p50: int | None
    p90: int | None

    @classmethod
    def of(cls, newly_booked: Bools) -> "LikelyPeriods":
        """Read the percentiles from the campaigns of each run: (runs, periods)."""
        first = np.where(newly_booked.any(axis=1), newly_booked.argmax(axis=1), NEVER)
        periods = np.quantile(first, [0.1, 0.5, 0.9], method="nearest").tolist()
        return cls(*[None if period == NEVER else period for period in periods])


def simulated_saving(
    policy: CampaignPolicy,
    baseline: Callable[[], GroupPolicy],
    portion: float,
    seed: int,
    year_of: Ints,
) -> tuple[SavingShare, Bools]:
    """Return the saving of a farm that is this `portion` of the fleet.

    Beside it are the campaigns that the simulated lives have booked: (runs, periods).
    """
    farm = policy.farm
    runs = range(max(_FEWEST_RUNS, int(_LIVES * portion) // farm.turbines))
    dispatcher = PlannedDispatcher(policy, runs, seed)
    watched = _EarlyReplacements()
    yearly = YearlyTotals(year_of, len(runs))
    planned = total_costs(yearly.among(watched.among(dispatcher.world.unfold())), len(runs))
    chance_of_a_campaign = float(dispatcher.vessel.is_booked.mean())
    newly_booked = dispatcher.vessel.newly_booked
    del dispatcher  # its outlooks are large
    unplanned = planned  # a plan that replaces no working part is running to failure
    if watched.count:
        unplanned = total_costs(baseline().unfold(runs, seed), len(runs))

    by_draw = CostsByDraw.nothing()
    for cohort, solved in zip(farm.cohorts, policy.designs, strict=True):
        sharing = _sharing_a_vessel(farm, solved, chance_of_a_campaign)
        by_draw += costs_by_draw(solved.problem, cohort.state, sharing)
    share = SavingShare(
        planned=SampledMean.of_runs(planned),
        unplanned=SampledMean.of_runs(unplanned),
        saved=SampledMean.of_runs(unplanned - planned),
        lives=len(runs) * farm.turbines,
        simulated_turbines=farm.turbines,
        turbines=farm.turbines,
        by_draw=by_draw,
        by_year=YearlyShare(
            yearly.totals.mean(axis=0), yearly.totals.var(axis=0, ddof=1) / len(runs)
        ),
    )
    return share, newly_booked


class _EarlyReplacements:
    """Counts the working parts that a simulation replaces."""

    def __init__(self) -> None:
        self.count = 0

    def among(self, steps: Iterable[Step | Bill]) -> Iterator[Step | Bill]:
        for step in steps:
            if isinstance(step, Step):
                self.count += int(step.replaced.sum())
            yield step


def _sharing_a_vessel(
    farm: SharedFarm, solved: SolvedDesign, chance_of_a_campaign: float
) -> Sharing:
    """Return what a part pays for visits in the simple model of `lifecycle/confidence.py`.

    A heuristic: it joins a campaign at the least surcharge, and fails at the median one. To call a
    campaign, it pays its share of a full vessel too.
    """
    surcharges = solved.assumptions.surcharges
    assert surcharges
    alone = sharing_a_turbine(solved.problem)
    full_list = min(farm.turbines, max(farm.vessel.capacity.max(), 1))
    to_join = alone.to_call + float(min(surcharges.on_visit.min(), farm.forbidden))
    return Sharing(
        chance_to_join=np.full(solved.problem.parts, chance_of_a_campaign),
        to_join=to_join,
        to_call=to_join + float(farm.vessel.cost.mean()) / full_list,
        on_failure=alone.on_failure + float(np.median(surcharges.on_failure[1:])),
    )
