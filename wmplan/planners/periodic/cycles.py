"""The cheapest repeating calendars of independent parts, given what each interval costs."""

import numpy as np

from wmplan.domain.arrays import Bools, Floats

_MOST_LISTED = 400_000


class Cycles:
    """`intervals` is (parts, from date, length − 1), and `never` is the cost with no date at all.

    A calendar is a path from its first date round to that date in the next cycle.
    """

    def __init__(self, intervals: Floats, never: Floats, firsts: int | None = None) -> None:
        """Only calendars whose first date is below `firsts` are looked at."""
        parts, length, _ = intervals.shape
        self._intervals, self._never = intervals, never
        firsts = firsts or length
        self._to_go = np.full((parts, firsts, length), np.inf)
        for date in range(length - 1, -1, -1):
            later, begun = length - 1 - date, min(date + 1, firsts)
            onward = intervals[:, None, date, :later] + self._to_go[:, :begun, date + 1 :]
            closing = intervals[:, date, later : later + begun]
            self._to_go[:, :begun, date] = np.minimum(closing, onward.min(axis=2, initial=np.inf))
        self._by_first = np.diagonal(self._to_go, axis1=1, axis2=2)
        self.least = np.minimum(self._by_first.min(axis=1), never)

    def cheapest(self) -> Bools:
        parts, length, _ = self._intervals.shape
        calendar = np.zeros((parts, length), dtype=bool)
        for part in np.flatnonzero(self.least < self._never - 1e-12 * np.abs(self._never)):
            date = first = int(self._by_first[part].argmin())
            while date < length:
                calendar[part, date] = True
                costs, later = self._intervals[part, date], length - 1 - date
                onward = costs[:later] + self._to_go[part, first, date + 1 :]
                date += 1 + int(np.append(onward, costs[later + first]).argmin())
        return calendar

    def under(self, part: int, limit: float) -> tuple[Bools, Floats] | None:
        """All of a part's calendars below a cost, the cheapest first; None if they are too many."""
        intervals, to_go = self._intervals[part], self._to_go[part]
        length = len(intervals)
        dates = np.arange(length)
        steps = dates - dates[:, None] - 1
        forward = np.where(steps >= 0, intervals[dates[:, None], steps], np.inf)
        first = last = np.flatnonzero(self._by_first[part] < limit)
        paths, spent = dates == first[:, None], np.zeros(len(first))
        calendars, costs = [np.zeros((1, length), dtype=bool)], [self._never[[part]]]
        while len(first):
            calendars.append(paths)
            costs.append(spent + intervals[last, length - 1 - last + first])
            row, date = np.nonzero(spent[:, None] + forward[last] + to_go[first] < limit)
            if len(row) + sum(map(len, costs)) > _MOST_LISTED:
                return None
            paths = paths[row] | (dates == date[:, None])
            first, last, spent = first[row], date, spent[row] + forward[last[row], date]
        cost = np.concatenate(costs)
        order = np.argsort(cost, kind="stable")[: (cost < limit).sum()]
        return np.concatenate(calendars)[order], cost[order]
