"""Remembers parts' outlooks during one simulation. It changes no figure, and only saves time.

Simulated lives share most outlooks. One that goes by age depends only on the part's component, its
period of installation and its turbine's end of life, and those three make its key.
"""

import numpy as np
from numpy.typing import NDArray

from wmplan.domain.arrays import Ints
from wmplan.domain.cohort import State
from wmplan.domain.problem import NEVER
from wmplan.planners.lifecycle.outlook import PartOutlook, SingleParts, outlook_of
from wmplan.planners.lifecycle.tables import SolvedDesign

_REMEMBERED_CELLS = 10_000_000  # in each array of an outlook, for all the caches of one simulation
_PERIODS_AHEAD = 24  # of installation, that are computed in one call where that is small
_SMALL = 150_000  # cells
_NOT_KEPT = 0  # the slot of a key that has none


class OutlookCache:
    """Gives the outlook of any state's parts, and keeps those that go by age."""

    def __init__(self, solved: SolvedDesign, memory_share: float = 1.0) -> None:
        """`memory_share` is its share of what all the caches of one simulation may remember."""
        self._solved = solved
        self._width = int(solved.ends[-1]) + 1
        self._keys_a_period = len(solved.ends) * solved.problem.parts
        self._keys = (solved.problem.oldest + self._width + _PERIODS_AHEAD) * self._keys_a_period
        self._most_slots = int(_REMEMBERED_CELLS * memory_share) // self._width
        self._kept = PartOutlook.zeros((0, self._width))  # (slots, periods)
        self._slot_of = np.zeros(0, dtype=np.int32)  # by key
        self._next_slot = 1
        self._last_asked = NEVER

    def of(self, now: int, state: State, periods: int | None = None) -> PartOutlook:
        """Return the outlook as (turbines, parts, periods from `now`).

        It runs for that many `periods`, or else to the latest end of life.
        """
        stop = int(state.ends.max()) + 1 if periods is None else min(now + periods, self._width)
        is_special = (state.has_evidence | (state.booked != NEVER)) & ~state.failed
        if now == 0 or is_special.all():  # on the planning date, few parts are alike
            everything = np.ones(state.ages.shape, dtype=bool)
            parts = SingleParts.picked(self._solved, now, state, everything)
            outlook = outlook_of(self._solved, now, parts, stop)
            return outlook.map(lambda by_part: by_part.reshape(*state.ages.shape, -1))
        slots = self._slots(now, state)
        outlook = self._kept[slots, now:stop]
        if is_special.any():
            parts = SingleParts.picked(self._solved, now, state, is_special)
            outlook[is_special] = outlook_of(self._solved, now, parts, stop)
        return outlook

    def _slots(self, now: int, state: State) -> NDArray[np.int32]:
        """Return where each part's outlook by age is kept, after computing those that are not."""
        keys = self._keys_of(now, state)
        if now < self._last_asked:  # what is kept starts at the period in which it was computed
            self._forget()
        self._last_asked = now
        slots = self._slot_of[keys]
        is_missing = slots == _NOT_KEPT
        if not is_missing.any():
            return slots
        missing = np.union1d(keys[is_missing], self._missing_successors(now))
        if self._next_slot + len(missing) > len(self._kept.gain):
            missing = np.unique(keys)
            self._forget(room=len(missing))
        self._keep(now, missing)
        return self._slot_of[keys]

    def _keys_of(self, now: int, state: State) -> Ints:
        problem = self._solved.problem
        installed = now - state.ages + problem.oldest  # counted from the oldest part's
        table = self._solved.table_of(state.ends)[:, None]
        return installed * self._keys_a_period + table * problem.parts + np.arange(problem.parts)

    def _parts_of(self, keys: Ints) -> SingleParts:
        problem = self._solved.problem
        installed, rest = np.divmod(keys, self._keys_a_period)
        table, component = np.divmod(rest, problem.parts)
        return SingleParts.by_age(table, component, installed - problem.oldest)

    def _missing_successors(self, now: int) -> Ints:
        """Return the keys of parts that will soon be installed, if one call for them is quick."""
        count = _PERIODS_AHEAD * self._keys_a_period
        if count * self._width >= _SMALL:
            return np.zeros(0, dtype=np.int64)
        keys = (now + self._solved.problem.oldest) * self._keys_a_period + np.arange(count)
        return keys[self._slot_of[keys] == _NOT_KEPT]

    def _keep(self, now: int, keys: Ints) -> None:
        first = self._next_slot
        self._next_slot += len(keys)
        outlook = outlook_of(self._solved, now, self._parts_of(keys), self._width)
        self._kept[first : self._next_slot, now:] = outlook
        self._slot_of[keys] = np.arange(first, self._next_slot)

    def _forget(self, room: int = 0) -> None:
        """Start afresh, with at least this many slots."""
        room = max(room, min(self._keys, self._most_slots))
        if len(self._kept.gain) <= room:
            self._kept = PartOutlook.zeros((1 + room, self._width))
        self._slot_of = np.zeros(self._keys, dtype=np.int32)
        self._next_slot = 1
