"""A lower bound, from prices that let the turbines and the crew plan apart.

Each turbine pays for its work, and the crew earns no less than that on any real schedule. So,
whatever the prices, the two optima add up to a lower bound. There are three kinds:

- a toll for each visit to a turbine, which the crew earns at every stop at its farm;
- a price of capacity for each visit, which the crew earns for its whole capacity;
- a fee for the work on each part. A part is worked on once, so on a second day at the same farm
  the crew earns only the rise in each fee. Without fees, a fraction of a crew that never travels
  would serve a whole farm bit by bit, and the bound would not see what travel costs.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Floats, Ints
from wmplan.parallel import Progress, no_progress
from wmplan.planners.certificate import is_closed
from wmplan.planners.farm.crew import Routes
from wmplan.planners.farm.problem import AWAY, FarmProblem, visits_of
from wmplan.planners.farm.turbines import Turbines, solve_exactly

_MOMENTUM, _LAST_STEP = 0.95, 0.01  # the last step is this share of the first
_LONGEST_STAY = 6  # periods between two stops at a farm, beyond which the second is an arrival


@dataclass(frozen=True)
class Prices:
    tolls: Floats  # (periods, turbines)
    capacity: Floats  # (farms, periods)
    fees: Floats | None = None  # (parts in the turbine's own order, periods, turbines)

    @classmethod
    def none(cls, problem: FarmProblem) -> "Prices":
        tolls = np.zeros((problem.periods, problem.turbines), dtype=np.float32)
        return cls(tolls, np.zeros((problem.farms, problem.periods), dtype=np.float32))

    def later(self, periods: int) -> "Prices":
        """For a horizon that starts so much later. Its new end takes the prices of the old one."""
        count = len(self.tolls)
        kept = np.arange(count) + periods
        kept = np.where(kept < count, kept, kept - periods)
        return Prices(self.tolls[kept], self.capacity[:, kept])

    def with_fees(self, parts: int) -> "Prices":
        """The fees start from nothing, and take over from the tolls."""
        nothing = np.zeros_like(self.tolls)
        return Prices(nothing, self.capacity, np.repeat(nothing[None], parts, axis=0))


class Market:
    def __init__(self, problem: FarmProblem, turbines: Turbines) -> None:
        self._problem, self._turbines = problem, turbines
        self._member = (problem.farm_of[:, None] == np.arange(problem.farms)).astype(np.float32)
        reachable = problem.open & (np.arange(problem.periods) >= _earliest(problem)[:, None])
        self._barred = np.where(reachable, 0, np.inf).astype(np.float32)
        self.stays = min(int(problem.travel.max()), _LONGEST_STAY, problem.periods - 1)

    def visit_prices(self, prices: Prices) -> Floats:
        return prices.tolls + (prices.capacity + self._barred).T[:, self._problem.farm_of]

    def earnings(self, prices: Prices) -> Floats:
        """The crew's, on arrival and after each length of stay: (stays + 1, farms, periods)."""
        tolls, fees = prices.tolls, prices.fees
        earned = [tolls]
        if fees is not None:
            earned = [tolls + fees.sum(axis=0)]
            for lag in range(1, self.stays + 1):
                earned.append(tolls.copy())
                earned[-1][lag:] += np.maximum(fees[:, lag:] - fees[:, :-lag], 0).sum(axis=0)
        by_farm = np.array([(each @ self._member).T for each in earned])
        return by_farm + self._problem.capacity * prices.capacity

    def route(self, prices: Prices) -> Ints:
        """Where the crew would go for these earnings."""
        return Routes(self._problem, self._problem.visit_cost - self.earnings(prices)).cheapest()

    def certify(self, prices: Prices) -> float:
        """The bound itself: exact for each turbine, and in double precision."""
        problem = self._problem
        fees = None if prices.fees is None else prices.fees.astype(float)
        exact = Prices(prices.tolls.astype(float), prices.capacity.astype(float), fees)
        turbines = solve_exactly(problem, self.visit_prices(exact), exact.fees)[0].sum()
        routes = Routes(problem, problem.visit_cost - self.earnings(exact))
        return float(turbines + routes.to_go(problem.ready))

    def search(
        self,
        start: Prices,
        steps: int,
        scale: float,
        cost: float,
        deadline: Deadline,
        progress: Progress = no_progress,
    ) -> Prices:
        """Subgradient ascent with momentum, from a step of `scale`, up to a known `cost`."""
        problem = self._problem
        prices, best, best_bound = start, start, -np.inf
        trends = [np.zeros_like(each) for each in vars(start).values() if each is not None]
        for step in range(steps):
            if deadline.passed or is_closed(cost, best_bound):
                break
            costs, work = self._turbines.solve(self.visit_prices(prices), prices.fees)
            routes = Routes(problem, problem.visit_cost - self.earnings(prices))
            if (bound := costs.sum(dtype=float) + float(routes.to_go(problem.ready))) > best_bound:
                best, best_bound = prices, bound
            size, moved = np.float32((1 - _MOMENTUM) * scale * _LAST_STEP ** (step / steps)), []
            slopes = self._slopes(prices, work, routes.cheapest())
            for price, trend, slope in zip(vars(prices).values(), trends, slopes, strict=False):
                trend *= _MOMENTUM
                trend += slope
                moved.append(np.maximum(price + size * trend, 0))
            prices = Prices(*moved)
            if step % 20 == 0:
                progress(step / steps)
        return best

    def _slopes(self, prices: Prices, work: Ints, crew: Ints) -> list[Floats]:
        """For each kind of price, what the turbines ask for, less what the crew offers."""
        problem = self._problem
        present = crew == np.arange(problem.farms)[:, None]
        offered = present.T[:, problem.farm_of]
        visits = visits_of(work, problem.periods).astype(np.float32)
        slopes = [visits - offered, (visits @ self._member).T / problem.capacity - present]
        if (fees := prices.fees) is None:
            return slopes
        asked = np.zeros((problem.parts, problem.periods + 1, problem.turbines), dtype=np.float32)
        own = np.take_along_axis(work, self._turbines.order, axis=1).T
        asked[np.arange(problem.parts)[:, None], own, np.arange(problem.turbines)] = 1
        stops = np.flatnonzero(crew != AWAY)
        stayed = np.flatnonzero((np.diff(crew[stops]) == 0) & (np.diff(stops) <= self.stays))
        before, after = stops[stayed], stops[stayed + 1]
        rises = (fees[:, after] > fees[:, before]) & offered[after]
        arrivals = np.setdiff1d(stops, after)
        asked[:, arrivals] -= offered[arrivals]
        asked[:, after] -= rises
        asked[:, before] += rises
        return [*slopes, asked[:, :-1]]


def _earliest(problem: FarmProblem) -> Ints:
    """The first period in which the crew can be at each farm, by whatever way."""
    ready = problem.ready
    for _ in range(problem.farms):
        ready = np.minimum(ready, (ready[:, None] + 1 + problem.travel).min(axis=0))
    return ready
