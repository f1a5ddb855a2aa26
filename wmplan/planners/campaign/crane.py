"""The crew that comes with the vessel. How it books and whom it serves is up to a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.world.engine import Campaigns, Step, Work, unfold
from wmplan.world.lives import SimulatedLives


@dataclass(frozen=True)
class Place:
    """Where a cohort's lives lie in a farm's arrays of (runs, turbines)."""

    first: int
    count: int

    @property
    def columns(self) -> slice:
        return np.s_[self.first : self.first + self.count]

    def of(self, lives: Ints) -> tuple[Ints, Ints]:
        run, turbine = np.divmod(lives, self.count)
        return run, self.first + turbine


class Crane(ABC):
    """A booked campaign is paid even if unused, and its list is chosen when it comes."""

    def __init__(self, farm: SharedFarm, runs: Sequence[int], seed: int | None) -> None:
        """With no seed, nothing fails that has not failed already."""
        self.farm, self.vessel, self.runs = farm, farm.vessel, len(runs)
        self.cohorts = [
            SimulatedLives(*each, runs, seed)
            for each in zip(farm.problems, farm.cohorts, strict=True)
        ]
        counts = [len(cohort.ids) for cohort in farm.cohorts]
        self.places = [Place(sum(counts[:index]), count) for index, count in enumerate(counts)]
        self.is_booked = np.tile(farm.vessel.is_booked, (len(runs), 1))  # (runs, periods)

    @abstractmethod
    def books(self, now: int) -> Bools:
        """By run: whether to book the period that is the notice ahead, which is open."""

    @abstractmethod
    def priorities(self, now: int, runs: Ints) -> Floats:
        """By turbine, in these runs. The vessel serves the highest of those above zero."""

    @abstractmethod
    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        """What to replace on the lives that are served."""

    def unfold(self) -> Iterator[Step | Campaigns]:
        yield from unfold(self.cohorts, self)
        yield Campaigns(
            self.is_booked, self.vessel.cost, self.farm.discount, self.farm.cohorts[0].ids[0]
        )

    def down(self, now: int) -> Bools:
        """(runs, turbines): those that are down and within their lives."""
        return self.by_turbine([each.is_down for each in self.cohorts]) & (self.farm.ends >= now)

    def by_turbine(self, by_cohort: list[np.ndarray]) -> np.ndarray:
        return np.hstack([each.reshape(self.runs, -1) for each in by_cohort])

    def work(self, now: int, failing: list[Bools]) -> list[Work]:
        if self.vessel.notice == 0:
            self.decide(now)
        served = np.zeros((self.runs, self.farm.turbines), dtype=bool)
        if len(runs := np.flatnonzero(self.is_booked[:, now])):
            priorities = np.where(self.farm.ends >= now, self.priorities(now, runs), 0)
            repair_in = self.by_turbine([each.repair_in for each in self.cohorts])[runs]
            priorities[repair_in != NEVER] = 0
            if self.vessel.is_booked[now]:
                ordered = self.by_turbine([any_part(each.booked == now) for each in self.cohorts])
                priorities[ordered[runs]] = np.inf
            served[runs] = highest(priorities, self.vessel.capacity[now])
        return self.serve(now, served, failing)

    def serve(self, now: int, served: Bools, failing: list[Bools]) -> list[Work]:
        work = []
        for index, (cohort, place) in enumerate(zip(self.cohorts, self.places, strict=True)):
            is_served = served[:, place.columns].ravel()
            lives = np.flatnonzero(is_served | (cohort.is_down if now == 1 else failing[index]))
            parts = np.zeros((len(lives), cohort.problem.parts), dtype=bool)
            if (visited := is_served[lives]).any():
                parts[visited] = self.parts(now, index, lives[visited])
            work.append(Work(lives, parts))
        return work

    def review(self, now: int, changed: list[Ints]) -> None:
        if self.vessel.notice:
            self.decide(now)

    def decide(self, now: int) -> None:
        """On the period that is the notice ahead, if it can be booked."""
        vessel, period = self.vessel, now + self.vessel.notice
        if (
            vessel.first_period <= period <= self.farm.periods
            and vessel.is_open[period]
            and not vessel.is_booked[period]
        ):
            self.is_booked[:, period] = self.books(now) | self._cannot_stand(now)

    def _cannot_stand(self, now: int) -> Bools:
        """Without a revenue, a failure calls the vessel at once."""
        is_down = [
            each.is_down & (each.ends >= now) & (not each.problem.may_stand)
            for each in self.cohorts
        ]
        return np.any(self.by_turbine(is_down), axis=1)


def highest(priorities: Floats, count: int | Ints) -> Bools:
    """In each row, up to `count` of the highest entries that are above zero."""
    chosen = priorities > 0
    counts = np.broadcast_to(count, len(chosen))
    if len(full := np.flatnonzero(chosen.sum(axis=1) > counts)):
        rank = np.argsort(np.argsort(-priorities[full], axis=1, kind="stable"), axis=1)
        chosen[full] &= rank < counts[full, None]
    return chosen
