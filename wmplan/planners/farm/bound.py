"""A lower bound by Lagrangian relaxation, which lets the turbines and the crew plan apart.

Each turbine pays multipliers for its work, and the crew earns no less than that on any real
schedule. So, whatever the multipliers, the two optima add up to a lower bound. There are three
kinds:

- `on_visit`, for each visit to a turbine, which the crew earns at every stop at its farm;
- `capacity`, also for each visit, which the crew earns for its whole capacity;
- `on_work`, for the work on each part. A part is worked on once, so on a second day at the same
farm the crew earns only the rise in each. Without these, a fraction of a crew that never travels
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
class Multipliers:
    """The Lagrange multipliers on the links between the turbines' work and the crew."""

    on_visit: Floats  # (periods, turbines)
    capacity: Floats  # (farms, periods)
    on_work: Floats | None = None  # (parts in the turbine's own order, periods, turbines)

    @classmethod
    def none(cls, problem: FarmProblem) -> "Multipliers":
        on_visit = np.zeros((problem.periods, problem.turbines), dtype=np.float32)
        return cls(on_visit, np.zeros((problem.farms, problem.periods), dtype=np.float32))

    @property
    def arrays(self) -> list[Floats]:
        return [each for each in (self.on_visit, self.capacity, self.on_work) if each is not None]

    def later(self, periods: int) -> "Multipliers":
        """For a horizon that starts so much later. Its new end takes the multipliers of the old
        one."""
        count = len(self.on_visit)
        kept = np.arange(count) + periods
        kept = np.where(kept < count, kept, kept - periods)
        return Multipliers(self.on_visit[kept], self.capacity[:, kept])

    def with_work(self, parts: int) -> "Multipliers":
        """Those on work start from nothing, and take over from those on visits."""
        nothing = np.zeros_like(self.on_visit)
        return Multipliers(nothing, self.capacity, np.repeat(nothing[None], parts, axis=0))


class Relaxation:
    """The problem with those links priced, and the ascent to its best bound."""

    def __init__(self, problem: FarmProblem, turbines: Turbines) -> None:
        self._problem, self._turbines = problem, turbines
        self._member = (problem.farm_of[:, None] == np.arange(problem.farms)).astype(np.float32)
        reachable = problem.open & (np.arange(problem.periods) >= _earliest(problem)[:, None])
        self._barred = np.where(reachable, 0, np.inf).astype(np.float32)
        self.stays = min(int(problem.travel.max()), _LONGEST_STAY, problem.periods - 1)

    def visit_prices(self, multipliers: Multipliers) -> Floats:
        return (
            multipliers.on_visit + (multipliers.capacity + self._barred).T[:, self._problem.farm_of]
        )

    def earnings(self, multipliers: Multipliers) -> Floats:
        """The crew's, on arrival and after each length of stay: (stays + 1, farms, periods)."""
        on_visit, on_work = multipliers.on_visit, multipliers.on_work
        earned = [on_visit]
        if on_work is not None:
            earned = [on_visit + on_work.sum(axis=0)]
            for lag in range(1, self.stays + 1):
                earned.append(on_visit.copy())
                earned[-1][lag:] += np.maximum(on_work[:, lag:] - on_work[:, :-lag], 0).sum(axis=0)
        by_farm = np.array([(each @ self._member).T for each in earned])
        return by_farm + self._problem.capacity * multipliers.capacity

    def route(self, multipliers: Multipliers) -> Ints:
        """Where the crew would go for these earnings."""
        return Routes(
            self._problem, self._problem.visit_cost - self.earnings(multipliers)
        ).cheapest()

    def certify(self, multipliers: Multipliers) -> float:
        """The bound itself: exact for each turbine, and in double precision."""
        problem = self._problem
        on_work = None if multipliers.on_work is None else multipliers.on_work.astype(float)
        exact = Multipliers(
            multipliers.on_visit.astype(float), multipliers.capacity.astype(float), on_work
        )
        turbines = solve_exactly(problem, self.visit_prices(exact), exact.on_work)[0].sum()
        routes = Routes(problem, problem.visit_cost - self.earnings(exact))
        return float(turbines + routes.to_go(problem.ready))

    def search(
        self,
        start: Multipliers,
        steps: int,
        scale: float,
        cost: float,
        deadline: Deadline,
        progress: Progress = no_progress,
    ) -> Multipliers:
        """Subgradient ascent with momentum, from a step of `scale`, up to a known `cost`."""
        problem = self._problem
        multipliers, best, best_bound = start, start, -np.inf
        trends = [np.zeros_like(each) for each in start.arrays]
        for step in range(steps):
            if deadline.passed or is_closed(cost, best_bound):
                break
            costs, work = self._turbines.solve(self.visit_prices(multipliers), multipliers.on_work)
            routes = Routes(problem, problem.visit_cost - self.earnings(multipliers))
            if (bound := costs.sum(dtype=float) + float(routes.to_go(problem.ready))) > best_bound:
                best, best_bound = multipliers, bound
            size, moved = np.float32((1 - _MOMENTUM) * scale * _LAST_STEP ** (step / steps)), []
            slopes = self._slopes(multipliers, work, routes.cheapest())
            for price, trend, slope in zip(multipliers.arrays, trends, slopes, strict=False):
                trend *= _MOMENTUM
                trend += slope
                moved.append(np.maximum(price + size * trend, 0))
            multipliers = Multipliers(*moved)
            if step % 20 == 0:
                progress(step / steps)
        return best

    def _slopes(self, multipliers: Multipliers, work: Ints, crew: Ints) -> list[Floats]:
        """For each kind of multiplier, what the turbines ask for, less what the crew offers."""
        problem = self._problem
        present = crew == np.arange(problem.farms)[:, None]
        offered = present.T[:, problem.farm_of]
        visits = visits_of(work, problem.periods).astype(np.float32)
        slopes = [visits - offered, (visits @ self._member).T / problem.capacity - present]
        if (on_work := multipliers.on_work) is None:
            return slopes
        asked = np.zeros((problem.parts, problem.periods + 1, problem.turbines), dtype=np.float32)
        own = np.take_along_axis(work, self._turbines.order, axis=1).T
        asked[np.arange(problem.parts)[:, None], own, np.arange(problem.turbines)] = 1
        stops = np.flatnonzero(crew != AWAY)
        stayed = np.flatnonzero((np.diff(crew[stops]) == 0) & (np.diff(stops) <= self.stays))
        before, after = stops[stayed], stops[stayed + 1]
        rises = (on_work[:, after] > on_work[:, before]) & offered[after]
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
