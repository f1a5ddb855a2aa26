"""The fast method: multipliers, then calendars that they guide, then the work on each."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Ints
from wmplan.parallel import Progress, no_progress
from wmplan.planners.certificate import is_closed
from wmplan.planners.farm import checker
from wmplan.planners.farm.assignment import assign_work, refill
from wmplan.planners.farm.bound import Multipliers, Relaxation
from wmplan.planners.farm.calendars import Batches, search_calendars
from wmplan.planners.farm.crew import is_feasible
from wmplan.planners.farm.polish import Polisher
from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule, visits_of
from wmplan.planners.farm.turbines import Turbines, solve_exactly

_STEPS, _WARM_STEPS = 250, 60  # of the ascent, from nothing and from the last plan's multipliers
_FEWEST_TIGHTENING_STEPS, _MOST_TIGHTENING_STEPS = 300, 900
_TIGHTENING_CELLS = 2e8  # turbines × parts × periods × steps
_BEAM, _NARROW_BEAM = 200, 30
_AS_BEST, _AS_PLANNED = 0.01, 0.99  # each lets the other order break ties
_ROUNDS = 4
_POLISH_BUDGET = 2e7
_CLOSE_ENOUGH = 5e-4  # a gap at which a larger search stops
_EXACT_CELLS = 30_000  # up to here, the search itself plans each turbine exactly


@dataclass(frozen=True)
class Carried:
    """What one plan hands to the next on a rolling horizon."""

    multipliers: Multipliers
    crew: Ints
    scale: float

    def later(self, periods: int) -> "Carried":
        crew = np.append(self.crew, np.full(periods, AWAY))[periods:]
        return Carried(self.multipliers.later(periods), crew, self.scale)


class Search:
    """Holds the incumbent: the best schedule so far, and its cost."""

    def __init__(
        self, problem: FarmProblem, deadline: Deadline, known: Schedule | None = None
    ) -> None:
        self._problem, self._deadline = problem, deadline
        self._chain = Turbines(problem, np.s_[:], chain=True)
        is_small = problem.fails.size * 2**problem.parts <= _EXACT_CELLS
        self._exact = Turbines(problem, np.s_[:], chain=False) if is_small else None
        self._relaxation = Relaxation(problem, self._exact or self._chain)
        self._multipliers, self._scale = Multipliers.none(problem), 0.0
        self._tried: set[bytes] = set()
        nothing = np.full((problem.turbines, problem.parts), problem.periods)
        self.schedule = known or Schedule(np.full(problem.periods, AWAY), nothing)
        self.cost = checker.total(problem, self.schedule)

    def solve(self, seed: int, progress: Progress = no_progress, *, tighten: bool = True) -> float:
        """Search in full, and return a lower bound. To `tighten` it takes longer."""
        self._first_guess()
        self._multipliers = self._relaxation.search(
            self._multipliers,
            _STEPS,
            self._scale,
            self._good_enough_bound,
            self._deadline.share(0.3),
            lambda share: progress(0.25 * share),
        )
        bound = self._relaxation.certify(self._multipliers)
        self._follow(self._multipliers)
        self._requeue(bound, seed, progress)
        self._polish()
        travel_matters = self._problem.farms > 1 and self._relaxation.stays > 0
        if tighten and travel_matters and not is_closed(self._good_enough_bound, bound):
            bound = max(bound, self._tighter_bound(progress))
        self._refill_exactly()
        return bound

    def roll(self, carried: Carried | None) -> Carried:
        """A quicker search with no bound, which starts from the last plan."""
        if carried:
            self._multipliers, self._scale = carried.multipliers, carried.scale
            if is_feasible(self._problem, carried.crew):
                self._try_calendar(carried.crew)
        if not self._scale:
            self._first_guess()
        steps, scale = _STEPS, self._scale
        if carried:
            steps, scale = _WARM_STEPS, self._scale / 3
        self._multipliers = self._relaxation.search(
            self._multipliers, steps, scale, self.cost, self._deadline
        )
        self._try_batches(self._priced_work(self._multipliers), _NARROW_BEAM, _AS_BEST)
        self._try_batches(self.schedule.work, _NARROW_BEAM, _AS_PLANNED)
        return Carried(self._multipliers, self.schedule.crew, self._scale)

    @property
    def _good_enough_bound(self) -> float:
        """The bound that ends the search. A small problem is worth a proof."""
        return self.cost if self._exact else self.cost * (1 - _CLOSE_ENOUGH)

    def _first_guess(self) -> None:
        """What a first schedule pays for sharing the crew tells how large multipliers should be."""
        problem = self._problem
        costs, work = self._chain.solve(self._relaxation.visit_prices(self._multipliers))
        self._scale = float(problem.mobilization.mean() + problem.revenue.mean())
        self._try_batches(work, _NARROW_BEAM, _AS_BEST)
        visits = max(1, self.schedule.visits().sum())
        self._scale = max(0, 2 * (self.cost - float(costs.sum(dtype=float))) / visits)

    def _priced_work(self, multipliers: Multipliers) -> Ints:
        return self._chain.solve(self._relaxation.visit_prices(multipliers), multipliers.on_work)[1]

    def _follow(self, multipliers: Multipliers) -> None:
        """Try the crew's route and the turbines' work that these multipliers lead to."""
        self._try_calendar(self._relaxation.route(multipliers))
        self._try_batches(self._priced_work(multipliers), _BEAM, _AS_BEST)

    def _requeue(self, bound: float, seed: int, progress: Progress) -> None:
        """Search again with the incumbent's batches, first in its own order and then in others."""
        random = np.random.default_rng(seed)
        for done in range(_ROUNDS):
            if not self._deadline.passed and not is_closed(self._good_enough_bound, bound):
                lean = random.uniform(0.1, 0.9) if done else _AS_PLANNED
                self._try_batches(self.schedule.work, _BEAM, lean)
            progress(0.3 + 0.05 * done)

    def _tighter_bound(self, progress: Progress) -> float:
        """With multipliers on each part's work, which see what travel costs."""
        affordable = _TIGHTENING_CELLS / self._problem.fails.size
        multipliers = self._relaxation.search(
            self._multipliers.with_work(self._problem.parts),
            int(np.clip(affordable, _FEWEST_TIGHTENING_STEPS, _MOST_TIGHTENING_STEPS)),
            self._scale / 2,
            self._good_enough_bound,
            self._deadline.share(0.8),
            lambda share: progress(0.5 + 0.45 * share),
        )
        bound = self._relaxation.certify(multipliers)
        if not self._deadline.passed:
            self._follow(multipliers)
        return bound

    def _refill_exactly(self) -> None:
        """Keep the incumbent's calendar, and give each turbine its best work within it."""
        problem, crew = self._problem, self.schedule.crew
        _, work = refill(problem, partial(solve_exactly, problem), crew, self.schedule.visits())
        self._offer(crew, work)

    def _try_batches(self, work: Ints, width: int, lean: float) -> None:
        """Queue the batches between their best periods, at a `lean` of 0, and their planned
        ones."""
        batches = Batches.of(self._chain, work)
        order = lean * batches.period + (1 - lean) * batches.extra.argmin(axis=1)
        earnings = self._relaxation.earnings(self._multipliers)[0]
        self._try_calendar(search_calendars(self._problem, batches, order, earnings, width))

    def _polish(self) -> None:
        if (
            self.schedule.visits().sum(axis=1).max() < self._problem.capacity
            or self._problem.turbines <= 50
        ):
            polisher = Polisher(self._problem, self._exact or self._chain, _POLISH_BUDGET)
            self._try_calendar(polisher.descend(self.schedule.crew, self._deadline.share(0.3)))

    def _try_calendar(self, crew: Ints) -> None:
        if crew.tobytes() not in self._tried:
            self._tried.add(crew.tobytes())
            start = self._multipliers.capacity
            work = assign_work(self._problem, self._chain, crew, start, self._scale / 3)
            if self._exact:
                work = refill(self._problem, self._exact.solve, crew, visits_of(work, len(crew)))[1]
            self._offer(crew, work)

    def _offer(self, crew: Ints, work: Ints) -> None:
        schedule = checker.without_idle_stops(self._problem, Schedule(crew, work))
        if (cost := checker.total(self._problem, schedule)) < self.cost:
            self.schedule, self.cost = schedule, cost
