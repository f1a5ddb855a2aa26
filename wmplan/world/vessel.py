"""A group's vessel as a supply: it comes only when it is booked, and has only so many places."""

from collections.abc import Sequence

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.campaign import Vessel
from wmplan.world.engine import Jobs
from wmplan.world.lives import SimulatedLives
from wmplan.world.steps import Bill


class BookedVessel:
    """One vessel in many runs. A booked campaign is paid, even if it is not used."""

    def __init__(self, terms: Vessel, cohorts: Sequence[SimulatedLives]) -> None:
        self._terms = terms
        self._cohorts = cohorts
        self.is_booked = np.tile(terms.is_booked, (cohorts[0].runs, 1))  # (runs, periods)

    @property
    def newly_booked(self) -> Bools:
        """The campaigns that were not yet booked on the planning date: (runs, periods)."""
        return self.is_booked & ~self._terms.is_booked

    def ration(self, now: int, jobs: list[Jobs]) -> list[Jobs]:
        """Keep each run's jobs of the highest priority, as far as there are places."""
        runs = [
            cohort.run[wanted.lives] for cohort, wanted in zip(self._cohorts, jobs, strict=True)
        ]
        run = np.concatenate(runs)
        places = self.is_booked[:, now] * self._terms.capacity[now]
        priority = np.concatenate([_priority_of(wanted) for wanted in jobs])
        is_served = _get_a_place(run, priority, places)
        if is_served.all():
            return jobs
        ends = np.cumsum([len(wanted.lives) for wanted in jobs])
        by_cohort = np.split(is_served, ends[:-1])
        return [wanted.only(served) for wanted, served in zip(jobs, by_cohort, strict=True)]

    def bill(self) -> Bill:
        """Return the cost of its campaigns."""
        turbines = tuple(id for lives in self._cohorts for id in lives.cohort.ids)
        return Bill(self.is_booked, self._terms.cost, self._cohorts[0].problem.discount, turbines)


def _priority_of(jobs: Jobs) -> Floats:
    return np.zeros(len(jobs.lives)) if jobs.priority is None else jobs.priority


def _get_a_place(run: Ints, priority: Floats, places: Ints) -> Bools:
    """Mark each run's candidates of the highest priority, as far as it has places.

    `run` and `priority` go by candidate, and `places` by run. Ties keep their order.
    """
    if (np.bincount(run, minlength=len(places)) <= places).all():
        return np.ones(len(run), dtype=bool)
    order = np.lexsort((-priority, run))
    sorted_runs = run[order]
    rank = np.empty(len(run), dtype=np.int64)
    rank[order] = np.arange(len(run)) - sorted_runs.searchsorted(sorted_runs)
    return rank < places[run]
