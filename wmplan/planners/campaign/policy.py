"""The campaign planner as a policy: it books by the look-ahead, and serves those that gain most."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.backlog import Present
from wmplan.planners.campaign.booking import BookingCosts, booking_costs
from wmplan.planners.campaign.dispatch import VesselDispatcher
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.lives import FarmLives
from wmplan.planners.campaign.look_ahead import LookAhead
from wmplan.planners.campaign.outlook_store import OutlookStore
from wmplan.planners.lifecycle.tables import SolvedDesign
from wmplan.world.engine import Jobs
from wmplan.world.steps import Bill, Step
from wmplan.world.trace import TraceEntry, trace_within_group


@dataclass(frozen=True)
class CampaignPolicy:
    """A `GroupPolicy`: a farm with all that the planner has solved for it."""

    farm: SharedFarm
    designs: tuple[SolvedDesign, ...]  # by cohort
    look_ahead: LookAhead
    timed_out = False

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Bill]:
        """Follow the farm through these runs."""
        return PlannedDispatcher(self, runs, seed).world.unfold()

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        """Return the first run of a turbine, if it is one of the farm's."""
        return trace_within_group(self.unfold(range(1), seed), turbine)


class PlannedDispatcher(VesselDispatcher):
    """Follows a `CampaignPolicy` through some runs."""

    def __init__(
        self, policy: CampaignPolicy, runs: Sequence[int], seed: int | None, last: int = NEVER
    ) -> None:
        """With no seed, nothing fails that has not failed already. It can run up to `last`."""
        super().__init__(FarmLives(policy.farm, runs, seed))
        self._look_ahead = policy.look_ahead
        self.store = OutlookStore(self.lives, policy.designs, last)

    def books(self, now: int, period: int) -> Bools:
        """Book where that costs less than the best other choice."""
        return self.booking_costs(now, period).pays

    def booking_costs(self, now: int, period: int) -> BookingCosts:
        """Price making `period` the next campaign to be booked, in each run as it stands."""
        present = Present(
            now=now,
            outlooks=self.store,
            is_down=self.lives.down(now),
            with_work_booked=self.lives.with_work_booked,
            is_booked=self.vessel.is_booked,
        )
        return booking_costs(self._look_ahead, present, period)

    def priorities(self, now: int, runs: Ints) -> Floats:
        """Rank the turbines by what a visit gains."""
        return self.store.gains(now)[runs]

    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        """Replace the failed parts, and the others that are worth it."""
        return self.store.parts_at_a_visit(now, cohort, lives)

    def jobs(self, now: int, new_failures: list[Bools]) -> list[Jobs]:
        """Bring the outlooks up to this period's failures, and then list the jobs."""
        self.store.refresh_failing(now)
        return super().jobs(now, new_failures)

    def review(self, now: int, changed: list[Ints]) -> None:
        """Bring the outlooks up to this period's work, and then decide on a booking."""
        self.store.refresh_changed(now, changed)
        if now == 0:  # no `jobs` have come before
            self.store.refresh_failing(now)
        super().review(now, changed)
