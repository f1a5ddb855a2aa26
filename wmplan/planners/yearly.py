"""A plan's outlook by year, from the simulated lives that give its saving."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.calendar import Calendar
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.future import OutlookYear
from wmplan.world.steps import Bill, Step

_FAILURES, _CAMPAIGNS, _CASH = _LINES = range(3)


@dataclass(frozen=True)
class YearlyShare:
    """Some turbines' expected totals, and the variances of those estimates: (lines, years)."""

    mean: Floats
    variance: Floats


class YearlyTotals:
    """Sums what happens in each year of a simulation, by run or else by life."""

    def __init__(self, year_of: Ints, count: int, *, by_life: bool = False) -> None:
        """`year_of` gives each period's year from 0, and `count` is of the runs or the lives."""
        self._year_of = year_of
        self._by_life = by_life
        self.totals = np.zeros((count, len(_LINES), year_of[-1] + 1))

    def among(self, steps: Iterable[Step | Bill]) -> Iterator[Step | Bill]:
        """Enter each step as it passes."""
        for step in steps:
            if isinstance(step, Bill):
                self._enter_campaigns(step)
            else:
                self.enter(step)
            yield step

    def enter(self, step: Step) -> None:
        """Enter one period's failures and work."""
        rows = step.lives if self._by_life else step.cohort.run[step.lives]
        of_the_year = self.totals[..., self._year_of[step.period]]
        np.add.at(of_the_year[:, _FAILURES], rows, step.failed.sum(axis=1))
        np.add.at(of_the_year[:, _CASH], rows, step.cash)

    def _enter_campaigns(self, bill: Bill) -> None:
        for period in np.flatnonzero(bill.is_paid.any(axis=0)):
            of_the_year = self.totals[..., self._year_of[period]]
            of_the_year[:, _CAMPAIGNS] += bill.is_paid[:, period]
            of_the_year[:, _CASH] += bill.is_paid[:, period] * bill.price[period]


def outlook_of(
    shares: Sequence[YearlyShare], calendar: Calendar, *, has_campaigns: bool
) -> tuple[OutlookYear, ...]:
    """Add up the shares, which meet independent lives."""
    years = max((share.mean.shape[1] for share in shares), default=0)
    mean, variance = np.zeros((2, len(_LINES), years))
    for share in shares:
        mean[:, : share.mean.shape[1]] += share.mean
        variance[:, : share.mean.shape[1]] += share.variance

    def estimate(line: int, year: int) -> Estimate:
        return Estimate(float(mean[line, year]), float(np.sqrt(variance[line, year])))

    return tuple(
        OutlookYear(
            year=calendar.end(1).year + year,
            failures=estimate(_FAILURES, year),
            campaigns=estimate(_CAMPAIGNS, year) if has_campaigns else None,
            cash=estimate(_CASH, year),
        )
        for year in range(years)
    )
