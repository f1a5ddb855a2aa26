"""The fast method: prices, then calendars that the prices guide, then the work on each."""

from dataclasses import dataclass

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Ints
from wmplan.parallel import Progress, no_progress
from wmplan.planners.certificate import is_closed
from wmplan.planners.farm import checker
from wmplan.planners.farm.assignment import assign_work, refill
from wmplan.planners.farm.bound import Market, Prices
from wmplan.planners.farm.calendars import Batches, search_calendars
from wmplan.planners.farm.crew import is_feasible
from wmplan.planners.farm.polish import Polisher
from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule, visits_of
from wmplan.planners.farm.turbines import Turbines, solve_exactly

_TOLL_STEPS, _WARM_STEPS, _FEE_STEPS, _FEWEST_FEE_STEPS = 250, 60, 900, 300
_FEE_CELLS = 2e8  # turbines × parts × periods × steps
_BEAM, _NARROW_BEAM = 200, 30
_ROUNDS = 4
_POLISH_BUDGET = 2e7
_CLOSE_ENOUGH = 5e-4  # a gap at which a larger search stops
_EXACT_CELLS = 30_000  # up to here, the search itself plans each turbine exactly


@dataclass(frozen=True)
class Carried:
    """What one plan hands to the next on a rolling horizon."""

    prices: Prices
    crew: Ints
    scale: float

    def later(self, periods: int) -> "Carried":
        crew = np.append(self.crew, np.full(periods, AWAY))[periods:]
        return Carried(self.prices.later(periods), crew, self.scale)


class Search:
    """Holds the best schedule so far."""

    def __init__(
        self, problem: FarmProblem, deadline: Deadline, known: Schedule | None = None
    ) -> None:
        self._problem, self._deadline = problem, deadline
        self._chain = Turbines(problem, np.s_[:], chain=True)
        is_small = problem.fails.size * 2**problem.parts <= _EXACT_CELLS
        self._exact = Turbines(problem, np.s_[:], chain=False) if is_small else None
        self._market = Market(problem, self._exact or self._chain)
        self._prices, self._scale = Prices.none(problem), 0.0
        self._tried: set[bytes] = set()
        nothing = np.full((problem.turbines, problem.parts), problem.periods)
        self.schedule = known or Schedule(np.full(problem.periods, AWAY), nothing)
        self.cost = checker.total(problem, self.schedule)

    def solve(self, seed: int, progress: Progress = no_progress, *, fees: bool = True) -> float:
        """Search in full, and return a lower bound. With `fees` it is tighter, and slower."""
        problem, market, deadline = self._problem, self._market, self._deadline
        self._first_guess()
        self._prices = market.search(
            self._prices,
            _TOLL_STEPS,
            self._scale,
            self._aim,
            deadline.share(0.3),
            lambda share: progress(0.25 * share),
        )
        bound = market.certify(self._prices)
        random = np.random.default_rng(seed)
        self._try(market.route(self._prices))
        self._try_batches(self._priced_work(self._prices), _BEAM)
        for done in range(_ROUNDS):
            if not deadline.passed and not is_closed(self._aim, bound):
                self._try_batches(self.schedule.work, _BEAM, random if done else None)
            progress(0.3 + 0.05 * done)
        self._polish()
        if fees and problem.farms > 1 and market.stays and not is_closed(self._aim, bound):
            steps = int(np.clip(_FEE_CELLS / problem.fails.size, _FEWEST_FEE_STEPS, _FEE_STEPS))
            start = self._prices.with_fees(problem.parts)
            priced = market.search(
                start,
                steps,
                self._scale / 2,
                self._aim,
                deadline.share(0.8),
                lambda share: progress(0.5 + 0.45 * share),
            )
            bound = max(bound, market.certify(priced))
            if not deadline.passed:
                self._try(market.route(priced))
                self._try_batches(self._priced_work(priced), _BEAM)
        crew, booked = self.schedule.crew, self.schedule.visits()
        self._offer(
            crew, refill(problem, lambda prices: solve_exactly(problem, prices), crew, booked)[1]
        )
        return bound

    def roll(self, carried: Carried | None) -> Carried:
        """A quicker search with no bound, which starts from the last plan."""
        if carried:
            self._prices, self._scale = carried.prices, carried.scale
            if is_feasible(self._problem, carried.crew):
                self._try(carried.crew)
        if not self._scale:
            self._first_guess()
        steps, scale = (_WARM_STEPS, self._scale / 3) if carried else (_TOLL_STEPS, self._scale)
        self._prices = self._market.search(self._prices, steps, scale, self.cost, self._deadline)
        self._try_batches(self._priced_work(self._prices), _NARROW_BEAM)
        self._try_batches(self.schedule.work, _NARROW_BEAM)
        return Carried(self._prices, self.schedule.crew, self._scale)

    @property
    def _aim(self) -> float:
        """The bound that ends the search. A small problem is worth a proof."""
        return self.cost if self._exact else self.cost * (1 - _CLOSE_ENOUGH)

    def _first_guess(self) -> None:
        """What a first schedule pays for sharing the crew tells how large prices should be."""
        problem = self._problem
        costs, work = self._chain.solve(self._market.visit_prices(self._prices))
        self._scale = float(problem.mobilization.mean() + problem.revenue.mean())
        self._try_batches(work, _NARROW_BEAM)
        visits = max(1, self.schedule.visits().sum())
        self._scale = max(0, 2 * (self.cost - float(costs.sum(dtype=float))) / visits)

    def _priced_work(self, prices: Prices) -> Ints:
        return self._chain.solve(self._market.visit_prices(prices), prices.fees)[1]

    def _try_batches(
        self, work: Ints, width: int, random: np.random.Generator | None = None
    ) -> None:
        """Queue the batches between their planned and their best periods."""
        batches = Batches.of(self._chain, work)
        lean = random.uniform(0.1, 0.9) if random else 0.99 if work is self.schedule.work else 0.01
        order = lean * batches.period + (1 - lean) * batches.extra.argmin(axis=1)
        earnings = self._market.earnings(self._prices)[0]
        self._try(search_calendars(self._problem, batches, order, earnings, width))

    def _polish(self) -> None:
        if (
            self.schedule.visits().sum(axis=1).max() < self._problem.capacity
            or self._problem.turbines <= 50
        ):
            polisher = Polisher(self._problem, self._exact or self._chain, _POLISH_BUDGET)
            self._try(polisher.descend(self.schedule.crew, self._deadline.share(0.3)))

    def _try(self, crew: Ints) -> None:
        if crew.tobytes() not in self._tried:
            self._tried.add(crew.tobytes())
            start = self._prices.capacity
            work = assign_work(self._problem, self._chain, crew, start, self._scale / 3)
            if self._exact:
                work = refill(self._problem, self._exact.solve, crew, visits_of(work, len(crew)))[1]
            self._offer(crew, work)

    def _offer(self, crew: Ints, work: Ints) -> None:
        schedule = checker.without_idle_stops(self._problem, Schedule(crew, work))
        if (cost := checker.total(self._problem, schedule)) < self.cost:
            self.schedule, self.cost = schedule, cost
