"""What the campaigns that are booked will leave behind, as chances for each turbine.

A turbine is as it is now, or has newly failed and waits, or has been renewed. It needs one place on
a campaign, whether it gets there old or broken. A heuristic: the places are shared out among the
expected numbers, and a renewed turbine is a typical one. Arrays are (runs, turbines).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.planners.campaign.look_ahead import LookAhead
from wmplan.planners.campaign.outlook_store import OutlookStore


@dataclass(frozen=True)
class Present:
    """What is known of a farm in each run, when a booking must be decided."""

    now: int
    outlooks: OutlookStore
    is_down: Bools
    with_work_booked: Callable[[int], Bools]  # marks the turbines that have any, in a period
    is_booked: Bools  # (runs, periods)


@dataclass(frozen=True)
class Backlog:
    """The farm in some runs, after the work of one period."""

    unchanged: Floats  # the chance that a turbine has neither been visited nor newly failed
    newly_down: Floats  # the chance that it has newly failed, and still waits
    # What its outlook counts for. It is `unchanged`, but for a foretold failure, whose chance the
    # outlook holds already.
    weight: Floats

    @classmethod
    def after(cls, last: int, runs: Ints, look_ahead: LookAhead, present: Present) -> "Backlog":
        """Follow these runs from the present to the end of a period."""
        shape = (len(runs), look_ahead.farm.turbines)
        backlog = cls(unchanged=np.ones(shape), newly_down=np.zeros(shape), weight=np.ones(shape))
        for period in range(present.now + 1, last + 1):
            backlog = backlog._with_failures(period, runs, look_ahead, present)
            places = present.is_booked[runs, period] * look_ahead.farm.vessel.capacity[period]
            if places.any():
                backlog = backlog._served(period, runs, places[:, None], present)
        return backlog

    def _with_failures(
        self, period: int, runs: Ints, look_ahead: LookAhead, present: Present
    ) -> "Backlog":
        farm = look_ahead.farm
        periods_ahead = min(period - present.now, farm.horizon)
        typical_hazard = look_ahead.typical.hazard[present.now, periods_ahead] / farm.alive[period]
        failing = np.minimum(self.weight * present.outlooks.hazards(period)[runs], self.unchanged)
        renewed = 1 - self.unchanged - self.newly_down
        newly_down = self.newly_down + failing + renewed * typical_hazard
        return Backlog(
            unchanged=self.unchanged - failing,
            newly_down=newly_down * (farm.ends > period),
            weight=self.weight - failing * ~present.outlooks.is_foretold[runs],
        )

    def _served(self, period: int, runs: Ints, places: Ints, present: Present) -> "Backlog":
        """Serve booked work and old failures, then new failures, and then the largest gains."""
        has_work_booked = present.with_work_booked(period)[runs]
        priority = np.where(has_work_booked, np.inf, present.outlooks.gains(period)[runs])
        wanted = self.unchanged * (priority > 0)
        goes_first = has_work_booked | present.is_down[runs]
        first_in_line = wanted * goes_first
        left = places - first_in_line.sum(axis=1, keepdims=True)
        all_new = self.newly_down.sum(axis=1, keepdims=True)
        share_repaired = np.clip(left / np.maximum(all_new, 1e-30), 0, 1)

        # A turbine that still works has not failed, so only the others' failures go before it.
        room = np.where(goes_first, places, left - (all_new - self.newly_down))
        ahead = np.where(
            goes_first,
            _ahead_of_each(first_in_line, priority, room),
            _ahead_of_each(wanted - first_in_line, priority, room),
        )
        share_unvisited = 1 - (priority > 0) * np.clip(room - ahead, 0, 1)
        return Backlog(
            unchanged=self.unchanged * share_unvisited,
            newly_down=self.newly_down * (1 - share_repaired),
            weight=self.weight * share_unvisited,
        )


def _ahead_of_each(wanted: Floats, priority: Floats, room: Floats) -> Floats:
    """Return the places that turbines of a higher priority want. Ties go by turbine."""
    ahead = np.zeros_like(wanted)
    is_crowded = wanted.sum(axis=1) + 1 > room.min(axis=1)  # elsewhere all get a place
    crowded = np.flatnonzero(is_crowded & wanted.any(axis=1))[:, None]
    order = np.argsort(-priority[crowded[:, 0]], axis=1, kind="stable")
    in_order = wanted[crowded, order]
    ahead[crowded, order] = in_order.cumsum(axis=1) - in_order
    return ahead
