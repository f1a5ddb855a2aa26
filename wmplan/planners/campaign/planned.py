"""Our planner as a farm's crew, and the pilot simulations that prepare it."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part, batches
from wmplan.domain.cohort import State
from wmplan.planners.campaign.crane import Crane, highest
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.look_ahead import LookAhead, Situation
from wmplan.planners.campaign.turbines import GAIN, HAZARD, IDLE, TERMS, TurbineOutlooks
from wmplan.world.engine import Campaigns, Step, Work, unfold
from wmplan.world.trace import TraceEntry, events_in_a_farm

_ROUNDS, _PILOT_LIVES = 3, 600
_PILOT_SEED = -1  # no user's seed, so that the planner never meets the lives that it was tuned on


@dataclass(frozen=True)
class CampaignPlanner:
    """Our planner, prepared for one farm."""

    farm: SharedFarm
    terms: tuple[TurbineOutlooks, ...]  # by cohort
    look_ahead: LookAhead

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Campaigns]:
        return Planned(self, runs, seed).unfold()

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        return events_in_a_farm(self.unfold(range(1), seed), turbine)


def prepare_planner(farm: SharedFarm) -> CampaignPlanner:
    """The surcharge on a failure depends on the typical farm, and that on the surcharge."""
    vessel, turbines = farm.vessel, farm.turbines
    # A planned visit bears its share of a full vessel, and little of one that has room anyway.
    share = np.maximum(
        4 / (turbines + 1) ** 2, (vessel.capacity < turbines) / np.maximum(vessel.capacity, 1)
    )
    on_visit = share * vessel.cost_to_decide
    on_failure = np.full(farm.periods + 1, vessel.cost.mean() / np.sqrt(turbines))
    for _ in range(_ROUNDS):
        designs = zip(farm.problems, farm.cohorts, strict=True)
        terms = tuple(TurbineOutlooks(farm, *each, on_failure, on_visit) for each in designs)
        planner = CampaignPlanner(farm, terms, LookAhead(farm))
        pilot = _Pilot(planner, range(-(-_PILOT_LIVES // turbines)), _PILOT_SEED)
        for _ in unfold(pilot.cohorts, pilot):
            pass
        # In a large farm, a failure mostly shares its campaign with others.
        on_failure = planner.look_ahead.solve_typical_farm() * (1 + turbines**-0.5) / 2
    return planner


class Planned(Crane):
    """It books by the look-ahead, and serves the turbines that gain most."""

    def __init__(self, planner: CampaignPlanner, runs: Sequence[int], seed: int | None) -> None:
        super().__init__(farm := planner.farm, runs, seed)
        self.look_ahead, self.turbine_terms = planner.look_ahead, deepcopy(planner.terms)
        width = farm.periods + farm.horizon + 2
        self.terms = np.zeros((len(runs), farm.turbines, width, TERMS), dtype=np.float32)

    def work(self, now: int, failing: list[Bools]) -> list[Work]:
        self.refresh_doubtful(now)
        return super().work(now, failing)

    def review(self, now: int, changed: list[Ints]) -> None:
        for index, lives in enumerate(changed):
            self._refresh(now, index, lives[~self.cohorts[index].is_down[lives]])
        if now == 0:
            self.refresh_doubtful(0)
        super().review(now, changed)

    def priorities(self, now: int, runs: Ints) -> Floats:
        return self.terms[runs, :, now, GAIN]

    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        return self.turbine_terms[cohort].parts(
            now, self.cohorts[cohort].state(now, lives, after_work=False)
        )

    def books(self, now: int) -> Bools:
        costs = self.booking_costs(now, self.vessel.notice)
        return costs[0] < costs[1]

    def booking_costs(self, now: int, ahead: int) -> Floats:
        """By run, the cost if the next campaign to be booked comes `ahead` periods from now, and
        the least cost if it does not. The look-ahead starts at the last campaign booked before
        then."""
        notice, down = self.vessel.notice, self.down(now)
        pending = self.is_booked[:, now + 1 : now + max(ahead, 1)]
        last = (pending * np.arange(1, pending.shape[1] + 1)).max(axis=1, initial=0)
        is_wanted = down & (self.terms[:, :, now + ahead, GAIN] > 0)
        left_down, room = is_wanted.sum(axis=1).astype(float), np.zeros(self.runs)
        costs = np.zeros((2, self.runs))
        for offset in range(int(last.max()) + 1):
            start = now + offset
            if offset:
                failures = self.look_ahead.typical[now, min(offset, self.farm.horizon), HAZARD]
                places = pending[:, offset - 1] * self.vessel.capacity[start]
                left_down += failures * (1 - left_down / self.look_ahead.alive[start])
                left_down, room = np.maximum(left_down - places, 0), room + places - failures
            if len(runs := np.flatnonzero(last == offset)):
                situation = self._situation(start, runs, down[runs], is_wanted[runs], room[runs])
                options = self.look_ahead.options(start, situation, max(notice, ahead - offset))
                others = np.delete(
                    options[min(notice, ahead - offset) :], max(ahead - offset - notice, 0), axis=0
                )
                for row, option in enumerate((options[ahead - offset], others.min(axis=0))):
                    costs[row, runs] = self._at(option, left_down[runs])
        return costs

    def refresh_doubtful(self, now: int) -> None:
        """The terms of a turbine that is down, or known to be failing, change with every period."""
        for index, cohort in enumerate(self.cohorts):
            is_doubtful = cohort.is_down
            if cohort.problem.is_monitored or len(cohort.cohort.forecasts):
                is_doubtful = is_doubtful | any_part(cohort.with_evidence(now - 1))
            self._refresh(
                now, index, np.flatnonzero(is_doubtful & (cohort.ends >= now)), after_work=False
            )

    def _refresh(self, now: int, index: int, lives: Ints, *, after_work: bool = True) -> None:
        if not len(lives):
            return
        cohort, terms = self.cohorts[index], self.turbine_terms[index]
        state = cohort.state(now, lives, after_work=after_work or now == 0)
        for chosen, find in ((state.is_down, terms.of_failed), (~state.is_down, terms.of_working)):
            if chosen.any():
                self._store(now, index, state[chosen], find)

    def _store(
        self, now: int, index: int, state: State, find: Callable[[int, State], Floats]
    ) -> None:
        distinct, place = state.distinct()
        problem = self.turbine_terms[index].problem
        found = np.zeros((len(distinct), self.terms.shape[2] - now, TERMS), dtype=np.float32)
        for batch in batches(len(distinct), 8 * problem.parts * (problem.periods + 1 - now)):
            own = find(now, distinct[batch])
            found[batch, : own.shape[1]] = own
        run, turbine = self.places[index].of(state.life)
        for batch in batches(len(place), found[0].size):
            self.terms[run[batch], turbine[batch], now:] = found[place[batch]]

    def _situation(
        self, start: int, runs: Ints, down: Bools, is_wanted: Bools, room: Floats
    ) -> Situation:
        """The turbines that booked campaigns will have served by then count as typical ones."""
        look_ahead = self.look_ahead
        terms = self.terms[runs, :, start : start + self.farm.horizon + 1]
        served = highest(terms[:, :, 0, GAIN], np.maximum(room.round(), 0).astype(np.int64))
        # In single precision, the order of a sum would differ by processor and tip close bookings.
        groups = np.stack([~down & ~served, down & ~served], axis=1).astype(float)
        sums = (groups @ terms.reshape(*down.shape, -1)).reshape(len(runs), 2, -1, TERMS)
        typical = look_ahead.typical[start] / max(look_ahead.alive[start], 1)
        working = sums[:, 0] + served.sum(axis=1)[:, None, None] * typical
        counted = np.minimum((is_wanted & ~served).sum(axis=1), self._most_down)
        return Situation(working, sums[:, 1, :, IDLE], counted)

    def _at(self, costs: Floats, down: Floats) -> Floats:
        """Between the whole numbers of turbines down."""
        distance = np.abs(self.look_ahead.counts - np.minimum(down, self._most_down)[:, None])
        return (costs * np.maximum(1 - distance, 0)).sum(axis=1)

    @property
    def _most_down(self) -> int:
        """Where the count is cut off, it must leave room for failures to come."""
        counted = len(self.look_ahead.counts) - 1
        return counted if counted == self.farm.turbines else (counted + 1) // 2


class _Pilot(Planned):
    """Every failure is repaired at once and every gain is taken. Its mean is the typical farm."""

    def work(self, now: int, failing: list[Bools]) -> list[Work]:
        gains = (
            (self.terms[:, :, now, GAIN] > 0) & self.vessel.is_open[now] & (self.farm.ends >= now)
        )
        is_ordered = self.by_turbine([any_part(each.booked == now) for each in self.cohorts])
        return self.serve(now, gains | is_ordered | self.down(now), failing)

    def review(self, now: int, changed: list[Ints]) -> None:
        for index, lives in enumerate(changed):
            self._refresh(now, index, lives[~self.cohorts[index].is_down[lives]])
        terms = self.terms[:, :, now : now + self.farm.horizon + 1]
        self.look_ahead.typical[now] = terms[:, self.farm.ends > now].sum(axis=(0, 1)) / self.runs
