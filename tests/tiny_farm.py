"""An exact dynamic program for tiny farms that share a vessel. It uses nothing from wmplan.

Period 1 is January, and period t's costs are weighted by discount ** t. In each period:

1. Each turbine that starts it with a failed part loses the period's revenue.
2. Parts age and may fail, also while their turbine is down.
3. Without a notice, a campaign may be called, if the period is open.
4. A campaign is paid for, even if unused, and visits at most `capacity` turbines. A visit costs
   the mobilization, and replaces all failed parts and any others.
5. With a notice, the period that far ahead may be booked, if open. The first is booked at time 0.

Some periods can be `booked` from the start, and others `barred` from being booked.

A turbine costs nothing after its end, nor does a campaign after the last end. Without a revenue,
a failed part must be replaced at once.

A table of values has an axis for each of the next `notice` periods (booked or not), then one for
each part: FAILED, ORIGINAL, or ORIGINAL + k for a part installed at the end of period k.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

FAILED, ORIGINAL = 0, 1


@dataclass(frozen=True)
class Part:
    """A part with a Weibull life, rounded up to whole periods."""

    scale: float
    shape: float
    preventive: float
    corrective: float
    age: int = 0
    failed: bool = False
    finding: tuple[float, float] | None = None  # it has failed by these times with 5% and 95%

    def first_life(self):
        """The scale, shape and age by which the part in place fails."""
        if self.finding is None:
            return self.scale, self.shape, self.age
        soonest, latest = self.finding
        shape = np.log(np.log(0.05) / np.log(0.95)) / np.log(latest / soonest)
        return latest / (-np.log(0.05)) ** (1 / shape), shape, 0


@dataclass(frozen=True)
class TinyFarm:
    """Turbines with equally many parts. Revenue and cost are a number or 12 monthly values."""

    turbines: list[list[Part]]
    ends: list[int]
    mobilization: float
    revenue: float | Sequence[float] | None = None
    cost: float | Sequence[float] = 0.0
    closed: set[int] = field(default_factory=set)
    notice: int = 0
    capacity: int | None = None
    discount: float = 1.0
    booked: frozenset[int] = frozenset()
    barred: frozenset[int] = frozenset()

    def __post_init__(self):
        if self.revenue is None and (self.notice or self.closed or self.capacity is not None):
            raise ValueError("a notice, closed months or a capacity need a revenue")

    @property
    def parts(self):
        return [part for turbine in self.turbines for part in turbine]

    @property
    def layout(self):
        """The numbers of turbines and of parts in each."""
        return len(self.turbines), len(self.turbines[0])

    def is_open(self, period):
        return (period - 1) % 12 + 1 not in self.closed

    def campaign_cost(self, period):
        """The discounted cost of a campaign; infinite if there can be none."""
        if period > max(self.ends):
            return 0.0
        if not self.is_open(period) or period in self.barred:
            return np.inf
        return self.discount**period * _in_period(self.cost, period)

    def cost_without_campaign(self, period):
        """Nothing, unless the period is booked from the start."""
        return np.inf if period in self.booked else 0.0


@dataclass(frozen=True)
class Solution:
    """The least costs to go, discounted to time 0. A campaign is charged when it is decided."""

    farm: TinyFarm
    optimum: float
    first_booking: tuple[float, float] | None  # (with, without); None without a notice
    before_work: dict[int, np.ndarray]  # by period, after its failures
    after_work: dict[int, np.ndarray]  # by period, after its booking

    def first_regret(self, books):
        """How much worse than the best the decision at time 0 is."""
        if self.first_booking is None:
            return 0.0
        return self.first_booking[0 if books else 1] - self.optimum

    def regret(self, period, installed, failed, booked, comes, replaced, books):
        """For each run, how much worse than the best the period's decisions are.

        The state is that after the period's failures and before its work. `installed` (the period
        at whose end a part was installed, <= 0 for an original), `failed` and `replaced` have the
        shape (runs, turbines, parts). `booked` (runs, notice) starts at this period. `comes`
        counts only without a notice, and `books` (for period + notice) only with one.

        Forbidden decisions have an infinite regret. Turbines past their end are ignored. The
        expected sum of a policy's regrets is its excess over the optimum.
        """
        farm, runs = self.farm, len(installed)
        if period > max(farm.ends):
            return np.zeros(runs)
        alive = (period <= np.array(farm.ends))[:, None]
        failed = np.logical_and(failed, alive)
        replaced = np.logical_and(replaced, alive)
        before = np.where(failed, FAILED, ORIGINAL + np.maximum(installed, 0).astype(int) * alive)
        after = np.where(replaced, ORIGINAL + period, before)

        if farm.notice:
            calendar = np.column_stack([booked, books]).astype(int).T
            comes, ordered = calendar[0], books
        else:
            calendar, ordered = [], comes
        cost = np.where(ordered, farm.campaign_cost(period + farm.notice), 0.0)
        for turbine in range(len(farm.turbines)):
            cost += _work_cost(farm, period, turbine, failed[:, turbine].T, replaced[:, turbine].T)
        visits = replaced.any(axis=2).sum(axis=1)
        cost[visits > np.where(comes, _most_visits(farm), 0)] = np.inf

        chosen = cost + self.after_work[period][(*calendar[1:], *after.reshape(runs, -1).T)]
        return chosen - self.before_work[period][(*calendar[:-1], *before.reshape(runs, -1).T)]


def solve(farm, like=None):
    """Find the least expected cost by backward induction.

    `like` is the solution of a farm that differs in nothing that is decided after period 1.
    """
    horizon = max(farm.ends)
    shape = (2,) * farm.notice + (horizon + 2,) * len(farm.parts)
    before_work, after_work = {}, {horizon: np.broadcast_to(0.0, shape)}
    if like:
        before_work, after_work = dict(like.before_work), dict(like.after_work)
    for period in range(1 if like else horizon, 0, -1):
        before_work[period] = _decide(farm, period, after_work[period])
        after_work[period - 1] = _age(farm, period, before_work[period])

    start = after_work[0][(..., *(FAILED if part.failed else ORIGINAL for part in farm.parts))]
    if not farm.notice:
        return Solution(farm, float(start), None, before_work, after_work)
    pending = range(1, farm.notice)
    paid = sum(farm.campaign_cost(period) for period in pending if period in farm.booked)
    without, booked = (
        start[tuple(int(period in farm.booked) for period in pending)] + paid
    ).tolist()
    first_booking = (
        booked + farm.campaign_cost(farm.notice),
        without + farm.cost_without_campaign(farm.notice),
    )
    return Solution(farm, min(first_booking), first_booking, before_work, after_work)


def booked_and_never(farm):
    """The optima with period `notice` + 1 booked, and with it never booked."""
    first = {farm.notice + 1}
    never = solve(replace(farm, barred=farm.barred | first))
    return solve(replace(farm, booked=farm.booked | first), like=never).optimum, never.optimum


def _in_period(values, period):
    return float(values if np.ndim(values) == 0 else values[(period - 1) % 12])


def _most_visits(farm):
    return len(farm.turbines) if farm.capacity is None else farm.capacity


def _failed_grids(farm, period):
    """By turbine and part, whether it has failed, shaped to broadcast over a table."""
    turbines, parts = farm.layout
    grids = np.indices((period + 1,) * (turbines * parts), sparse=True)
    failed = [grid == FAILED for grid in grids]
    return [failed[turbine * parts : (turbine + 1) * parts] for turbine in range(turbines)]


def _work_cost(farm, period, turbine, failed, replaced):
    """The discounted cost of a turbine's work, given by part; infinite if it is forbidden."""
    if period > farm.ends[turbine]:
        return 0.0
    cost, visited, left_down = 0.0, np.False_, np.False_
    for part, broken, renewed in zip(farm.turbines[turbine], failed, replaced, strict=True):
        cost = cost + renewed * np.where(broken, part.corrective, part.preventive)
        visited = visited | renewed
        left_down = left_down | (broken & ~renewed)
    forbidden = left_down & (visited | (farm.revenue is None))
    return np.where(forbidden, np.inf, farm.discount**period * (cost + visited * farm.mobilization))


def _decide(farm, period, after):
    """Step back over a period's booking and work, by trying every set of replacements."""
    if farm.notice:
        without, booked = np.moveaxis(after, farm.notice - 1, 0)
        without = without + farm.cost_without_campaign(period + farm.notice)
        after = np.minimum(without, booked + farm.campaign_cost(period + farm.notice))

    failed = _failed_grids(farm, period)

    def value(replaced):
        cost = sum(
            _work_cost(farm, period, turbine, failed[turbine], renewed)
            for turbine, renewed in enumerate(replaced)
        )
        # The last place on a part's axis is a new part.
        places = (slice(-1, None) if renewed else slice(-1) for renewed in replaced.flat)
        return cost + after[(..., *places)]

    idle = value(np.zeros(farm.layout, dtype=bool))
    best = idle.copy()
    for choice in itertools.product([False, True], repeat=len(farm.parts)):
        replaced = np.reshape(choice, farm.layout)
        if 0 < replaced.any(axis=1).sum() <= _most_visits(farm):
            np.minimum(best, value(replaced), out=best)
    if farm.notice:
        return np.stack([idle, best])
    return np.minimum(idle + farm.cost_without_campaign(period), best + farm.campaign_cost(period))


def _age(farm, period, values):
    """Step back over a period's failures and lost revenue."""
    values = values.copy()
    for axis, part in enumerate(farm.parts, start=farm.notice):
        # Ages at the period's start: the original's, then by period of installation.
        ages = np.arange(period - 1, -1, -1)
        hazard = ((ages + 1) / part.scale) ** part.shape - (ages / part.scale) ** part.shape
        scale, shape, age = part.first_life()
        hazard[0] = ((age + period) / scale) ** shape - ((age + period - 1) / scale) ** shape
        view = np.moveaxis(values, axis, -1)
        if_failed, working = view[..., :ORIGINAL], view[..., ORIGINAL:]
        working += -np.expm1(-hazard) * (if_failed - working)
    if farm.revenue is not None:
        down = sum(
            sum(failed) > 0
            for failed, end in zip(_failed_grids(farm, period), farm.ends, strict=True)
            if period <= end
        )
        values += down * (farm.discount**period * _in_period(farm.revenue, period))
    return values


def random_farm(seed):
    """A farm with a revenue that `solve` takes about a second for, or less."""
    random = np.random.default_rng(seed)

    def whole(low, high):
        return int(random.integers(low, high + 1))

    def chance(probability):
        return random.random() < probability

    def monthly(mean, swing):
        """A constant, or a season that peaks in January."""
        if chance(0.5):
            return mean
        return [
            round(mean * (1 + swing * x), 1) for x in np.cos(np.arange(12) * np.pi / 6).tolist()
        ]

    count, parts = [(2, 1), (3, 1), (4, 1), (2, 2)][whole(0, 3)]
    kinds = []
    for _ in range(parts):
        preventive = whole(20, 40)
        corrective = round(preventive * random.uniform(2, 3))
        kinds.append(Part(whole(16, 24), whole(2, 6) / 2, preventive, corrective))
    turbines = [
        [replace(kind, age=whole(0, 14), failed=chance(0.12)) for kind in kinds]
        for _ in range(count)
    ]

    notice = whole(0, 3)
    longest = [28, 25, 22, 20][notice] if count * parts == 4 else 48
    ends = [whole(20, longest)] * count
    if chance(0.3):
        ends = random.permutation([ends[0]] + [end - whole(1, 8) for end in ends[1:]]).tolist()
    closed = set()
    if chance(0.35):
        first = whole(10, 12)
        closed = {(first + offset - 1) % 12 + 1 for offset in range(whole(2, 4))}
    return TinyFarm(
        turbines,
        ends,
        mobilization=10,
        revenue=monthly(whole(15, 40), swing=0.3),
        cost=monthly(whole(30, 150), swing=0.5),
        closed=closed,
        notice=notice,
        capacity=whole(1, count - 1) if chance(0.35) else None,
        discount=0.99 if chance(0.5) else 1.0,
    )


def worn_farm(seed):
    """A farm with worn parts, which may have findings, bookings and a binding capacity.

    As on a spec that is dated on a month's first day, `notice` + 1 is the first that can be booked.
    """
    farm = random_farm(1000 + seed)
    random = np.random.default_rng(seed)
    shapes = random.integers(4, 11, len(farm.turbines[0])) / 2

    def worn(part, shape):
        soonest = int(random.integers(1, 5))
        finding = (soonest, soonest + int(random.integers(2, 8)))
        return replace(
            part,
            shape=float(shape),
            age=round(part.scale * random.uniform(0.4, 1.25)),
            finding=finding if random.random() < 0.15 and not part.failed else None,
        )

    first = farm.notice + 1
    farm = replace(farm, closed=set() if not farm.is_open(first) else farm.closed)
    sooner = range(1, first)
    booked = {period for period in sooner if random.random() < 0.45}
    booked |= {period for period in range(first + 1, first + 6) if random.random() < 0.06}
    booked = frozenset(filter(farm.is_open, booked))
    count = len(farm.turbines)
    return replace(
        farm,
        turbines=[list(map(worn, parts, shapes)) for parts in farm.turbines],
        cost=np.multiply(farm.cost, random.choice([1, 2])).tolist(),
        capacity=int(random.integers(1, count + 1)) if random.random() < 0.6 else None,
        booked=booked,
        barred=frozenset(sooner) - booked,
    )
