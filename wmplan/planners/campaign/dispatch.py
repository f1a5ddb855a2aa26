"""The dispatcher of a farm that shares a vessel. A subclass says when to book and whom to serve."""

from abc import ABC, abstractmethod
from functools import partial

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.lives import FarmLives
from wmplan.world.engine import Jobs, World
from wmplan.world.vessel import BookedVessel


class VesselDispatcher(ABC):
    """Each period, it may book the one that is the notice ahead. It lists jobs when one comes."""

    # Whether a vessel that needs no notice may be called although its list is known to be empty.
    may_come_idle = False

    def __init__(self, lives: FarmLives) -> None:
        self.lives = lives
        self.farm = lives.farm
        self.vessel = BookedVessel(lives.farm.vessel, lives.cohorts)

    @property
    def world(self) -> World:
        """The world that it directs."""
        return World(self.lives.cohorts, self, supplies=[self.vessel])

    @abstractmethod
    def books(self, now: int, period: int) -> Bools:
        """Tell, by run, whether to book this period. It is open, and the notice ahead."""

    @abstractmethod
    def priorities(self, now: int, runs: Ints) -> Floats:
        """Rank the turbines in these runs. The vessel serves the highest of those above zero."""

    @abstractmethod
    def parts(self, now: int, cohort: int, lives: Ints) -> Bools:
        """Return what to replace on these lives of a cohort, if they are served."""

    def jobs(self, now: int, new_failures: list[Bools]) -> list[Jobs]:
        """Ask for a job on each turbine with a priority, in the runs where the vessel is there."""
        if self.farm.vessel.notice == 0:  # then it can come for this period's failures
            self._decide(now)
        runs = np.flatnonzero(self.vessel.is_booked[:, now])
        if not len(runs):
            return [Jobs.none(problem.parts) for problem in self.farm.problems]
        priorities = np.zeros((self.lives.runs, self.farm.turbines))
        priorities[runs] = self._priorities_under_bookings(now, runs)
        return self.lives.jobs(priorities, partial(self.parts, now))

    def review(self, now: int, changed: list[Ints]) -> None:
        """Decide on a booking, as the period ends."""
        if self.farm.vessel.notice:
            self._decide(now)

    def _decide(self, now: int) -> None:
        period = now + self.farm.vessel.notice
        if not self.farm.vessel.can_be_booked(period):
            return
        books = self.books(now, period)
        if period == now and not self.may_come_idle:
            runs = np.flatnonzero(books)
            books[runs] = (self._priorities_under_bookings(now, runs) > 0).any(axis=1)
        self.vessel.is_booked[:, period] |= books | self.lives.cannot_wait(now)

    def _priorities_under_bookings(self, now: int, runs: Ints) -> Floats:
        """Return the priorities, but that booked work is done on its date and not before.

        It lapses on a turbine that has stopped for another part, and is not worth repairing.
        """
        priorities = np.where(self.farm.ends >= now, self.priorities(now, runs), 0)
        is_ordered = self.lives.by_turbine(lambda cohort: cohort.repair_in)[runs] != NEVER
        priorities[is_ordered] = 0
        if self.farm.vessel.is_booked[now]:
            is_given_up = self.lives.down(now)[runs] & ~is_ordered & (priorities <= 0)
            priorities[self.lives.with_work_booked(now)[runs] & ~is_given_up] = np.inf
        return priorities
