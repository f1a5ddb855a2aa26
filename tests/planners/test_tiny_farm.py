"""The exact program for tiny farms, against values computed separately."""

from dataclasses import replace

import numpy as np
import pytest
from tiny_farm import Part, TinyFarm, solve

X, Y, Z = Part(16, 3, 40, 110), Part(20, 1, 30, 80), Part(24, 2, 20, 55)


def aged(part, age):
    return replace(part, age=age)


def broken(part):
    return replace(part, failed=True)


FARMS = {
    1: TinyFarm([[aged(X, 6), aged(Z, 10)]], [36], 10),
    2: TinyFarm([[broken(X)], [aged(X, 6)], [aged(X, 12)]], [30] * 3, 10, 25, 80),
    3: TinyFarm([[X], [aged(X, 6)], [aged(X, 12)]], [30] * 3, 10, 25, 80, notice=2, discount=0.99),
    4: TinyFarm([[broken(Y)], [Y], [Y], [Y]], [20] * 4, 10, 15, 150, notice=1),
    5: TinyFarm(
        [[aged(X, 10), aged(Z, 4)], [aged(X, 3), broken(Z)]],
        [20, 16],
        mobilization=10,
        revenue=40,
        cost=60,
        closed={11, 12, 1, 2},
        notice=3,
        discount=0.99,
    ),
    6: TinyFarm(
        [[aged(X, 4)], [aged(X, 8)], [aged(X, 12)]],
        [30] * 3,
        mobilization=10,
        revenue=25,
        cost=[90, 90, 75, 60, 45, 30, 30, 30, 45, 60, 75, 90],
        notice=1,
        capacity=1,
    ),
}


@pytest.mark.parametrize(
    ("case", "optimum", "first_booking"),
    [
        (1, 329.5624, None),
        (2, 913.2931, None),
        (3, 688.2385, (696.93, 688.24)),
        (4, 602.1884, (651.73, 602.19)),
        (5, 599.2948, (599.29, 622.35)),
        (6, 850.5487, (895.30, 850.55)),
    ],
)
def test_optimum_and_first_booking(case, optimum, first_booking):
    solution = solve(FARMS[case])
    assert solution.optimum == pytest.approx(optimum, abs=1e-3)
    if first_booking is None:
        assert solution.first_booking is None
    else:
        # These references have only two decimals.
        assert tuple(round(cost, 2) for cost in solution.first_booking) == first_booking


def test_regrets_of_fix_on_failure_sum_to_its_excess():
    farm, runs = FARMS[3], 40_000
    solution = solve(farm)
    random = np.random.default_rng(0)
    shape = (runs, *farm.layout)

    def periods_left(ages):
        hazard = (ages / X.scale) ** X.shape + random.exponential(size=shape)
        return np.ceil(X.scale * hazard ** (1 / X.shape) - ages)

    fails_in = periods_left(np.reshape([part.age for part in farm.parts], farm.layout))
    installed = np.zeros(shape, dtype=int)
    booked = np.zeros((runs, farm.notice), dtype=bool)
    total = np.full(runs, solution.first_regret(books=False))
    for period in range(1, max(farm.ends) + 1):
        failed = fails_in <= period
        comes = booked[:, 0]
        replaced = failed & comes[:, None, None]
        books = (failed & ~replaced).any(axis=(1, 2)) & ~booked[:, 1:].any(axis=1)
        books &= period + farm.notice <= max(farm.ends)
        regret = solution.regret(period, installed, failed, booked, comes, replaced, books)
        assert regret.min() > -1e-9
        total += regret
        installed[replaced] = period
        fails_in = np.where(replaced, period + periods_left(0), fails_in)
        booked = np.column_stack([booked[:, 1:], books])

    standard_error = total.std(ddof=1) / np.sqrt(runs)
    assert total.mean() == pytest.approx(965.7765 - 688.2385, abs=3 * standard_error)
