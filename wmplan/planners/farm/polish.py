"""Small changes to a crew calendar, each priced by planning its farms' turbines anew."""

from collections.abc import Iterator

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Floats, Ints, batches
from wmplan.planners.farm.crew import is_feasible
from wmplan.planners.farm.problem import AWAY, FarmProblem
from wmplan.planners.farm.turbines import Turbines


class Polisher:
    """It knows no capacity, so what it finds is only a proposal."""

    def __init__(self, problem: FarmProblem, turbines: Turbines, budget: float) -> None:
        """`budget` is the count of turbine-days that it may price, over all calls."""
        self._problem, self._turbines, self._budget = problem, turbines, budget
        self._members = [np.flatnonzero(problem.farm_of == farm) for farm in range(problem.farms)]
        self._known: dict[tuple[int, bytes], float] = {}

    def descend(self, crew: Ints, deadline: Deadline) -> Ints:
        while self._budget > 0 and not deadline.passed:
            moves = [
                crew,
                *(each for each in self._moves(crew) if is_feasible(self._problem, each)),
            ]
            costs = self._costs(moves)
            best, cost = crew, costs[0]
            # Gains in different parts of the horizon mostly add up, so take several at once.
            for index in np.argsort(costs, kind="stable")[: min(8, (costs < cost).sum())]:
                merged = np.where(moves[index] != crew, moves[index], best)
                if is_feasible(self._problem, merged) and (new := self._costs([merged])[0]) < cost:
                    best, cost = merged, new
            if best is crew:
                break
            crew = best
        return crew

    def _moves(self, crew: Ints) -> Iterator[Ints]:
        for period, farm in enumerate(crew):
            without = np.where(np.arange(len(crew)) == period, AWAY, crew)
            for other in range(self._problem.farms):
                if other != farm:
                    yield self._with_stop(crew, period, other)
            if farm != AWAY:
                yield without
                for to in range(max(0, period - 3), min(len(crew), period + 4)):
                    yield self._with_stop(without, to, farm)

    def _with_stop(self, crew: Ints, period: int, farm: int) -> Ints:
        """The stops that leave no time to travel to or from the new one give way."""
        travel, distance = self._problem.travel, np.arange(len(crew)) - period
        clashes = np.abs(distance) <= np.where(distance < 0, travel[crew, farm], travel[farm, crew])
        return np.where(distance == 0, farm, np.where(clashes, AWAY, crew))

    def _costs(self, crews: list[Ints]) -> Floats:
        costs = np.zeros(len(crews))
        for farm in range(self._problem.farms):
            keys = [(farm, days.tobytes()) for days in np.array(crews) == farm]
            if new := [key for key in dict.fromkeys(keys) if key not in self._known]:
                calendars = np.array([np.frombuffer(days, dtype=bool) for _, days in new])
                self._known |= zip(new, self._price(farm, calendars), strict=True)
            costs += [self._known[key] for key in keys]
        return costs

    def _price(self, farm: int, calendars: Ints) -> Floats:
        members, most = self._members[farm], max(1, calendars.sum(axis=1).max())
        costs = calendars @ self._problem.visit_cost[farm]
        self._budget -= len(calendars) * len(members) * most
        for some in batches(len(calendars), 4 * len(members) * most) if len(members) else ():
            days = np.argsort(~calendars[some], axis=1, kind="stable")[:, :most]
            prices = np.where(np.take_along_axis(calendars[some], days, 1), 0, np.inf).astype(
                np.float32
            )
            turbines = self._turbines.on(
                np.tile(members, len(days)), days.T.repeat(len(members), axis=1)
            )
            each = turbines.costs(prices.T.repeat(len(members), axis=1))
            costs[some] += each.reshape(len(days), -1).sum(axis=1, dtype=float)
        return costs
