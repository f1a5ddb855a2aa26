from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import keys, load

from wmplan.domain.arrays import distinct_rows
from wmplan.domain.calendar import Calendar, Duration, Period
from wmplan.domain.learning import Prior
from wmplan.domain.lifetimes import Gamma, Lognormal, Weibull
from wmplan.domain.renewal import ContinuousRenewal, convolve, first_failure, renewal_density
from wmplan.domain.seasonal import Cosine, Steps

MONTH, WEEK = Period(months=1), Period(days=7)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (Weibull(80, 3), stats.weibull_min(3, scale=80)),
        (Lognormal(70, 0.4), stats.lognorm(0.4, scale=70)),
        (Gamma(20, 4), stats.gamma(4, scale=20)),
    ],
)
def test_lifetimes_agree_with_scipy(ours, theirs):
    ages = np.array([0.5, 10, 80, 300])
    assert ours.log_survival(ages) == pytest.approx(theirs.logsf(ages), abs=1e-12)
    assert ours.log_density(ages) == pytest.approx(theirs.logpdf(ages))
    assert ours.mean == pytest.approx(theirs.mean())
    assert ours.age_at(0.1) == pytest.approx(theirs.isf(0.1))


def test_gamma_keeps_its_failure_rate_where_survival_underflows():
    ages = np.array([600.0, 700, 5000])
    assert Gamma(1, 2).log_survival(ages) == pytest.approx(np.log1p(ages) - ages, abs=1e-4)


def test_period_54_from_january_2027_is_june_2031():
    calendar = Calendar(MONTH, date(2027, 1, 20))
    assert (calendar.start(54), calendar.end(54)) == (date(2031, 6, 1), date(2031, 6, 30))


@given(
    st.dates(date(1990, 1, 1), date(2090, 1, 1)),
    st.sampled_from([MONTH, WEEK, Period(months=3), Period(days=3)]),
    st.integers(1, 500),
)
def test_periods_tile_the_calendar(as_of, period, number):
    calendar = Calendar(period, as_of)
    assert calendar.number(as_of) == 1
    assert (
        calendar.number(calendar.start(number)) == calendar.number(calendar.end(number)) == number
    )


def test_only_standing_policies_take_a_year_as_52_weeks():
    assert WEEK.count(Duration(1, "year")) == pytest.approx(365.25 / 7)
    assert Period(days=7, whole_year=True).count(Duration(80, "month")) == 80 * 52 / 12


def test_seasonal_values_follow_the_calendar():
    months = Steps(tuple(range(1, 13)))
    from_november = date(2027, 11, 20)
    assert months.over(Calendar(MONTH, from_november).seasons(4))[1:] == pytest.approx([11, 12, 1])
    quarters = Calendar(Period(months=3), from_november).seasons(3)
    assert months.over(quarters)[1:] == pytest.approx([11, 2])
    days = Calendar(Period(days=1), date(2028, 2, 28)).seasons(4)
    assert months.over(days)[1:] == pytest.approx([2, 2, 3])
    january_peak = Cosine(10, 0.3, 0.5 / 12).over(MONTH.year())
    assert january_peak == pytest.approx(10 + 3 * np.cos(2 * np.pi * np.arange(12) / 12))


def test_a_memoryless_part_fails_at_a_constant_rate():
    life = Weibull(20, 1)
    chances = convolve(first_failure(life, np.array([0, 50]), 100), renewal_density(life, 100))
    assert chances == pytest.approx(np.full((2, 100), 1 - np.exp(-1 / 20)))


def test_continuous_renewal_function_matches_the_erlang_closed_form():
    renewal = ContinuousRenewal(Gamma(5, 2), 60)
    by_period = renewal.by_period(renewal.failures(renewal.first_failure(np.array([0]), 60)))[0]
    time = np.arange(1, 61) / 5
    assert by_period.cumsum() == pytest.approx(time / 2 - (1 - np.exp(-2 * time)) / 4, abs=5e-4)


@pytest.mark.parametrize(("period", "months"), [("1 year", 12), ("6 months", 6), ("quarter", 3)])
def test_a_long_period_pays_the_mean_of_its_months(period, months):
    cosine = {"mean": 100, "amplitude": "50%", "peak": "January"}
    spec = load(keys(period=period, life="20 years", mobilization=cosine))
    expected = np.mean(100 + 50 * np.cos(np.arange(months) * np.pi / 6))
    assert spec.problem().mobilization[1] == pytest.approx(expected)


@pytest.mark.parametrize("columns", [2, 70], ids=["packed into one number", "too wide for that"])
def test_distinct_rows_are_those_of_a_set(columns):
    random = np.random.default_rng(0)
    rows = random.integers(0, 3, (6, columns))[random.integers(0, 6, 40)]
    distinct, place = distinct_rows(rows)
    assert sorted(map(tuple, distinct)) == sorted(set(map(tuple, rows)))
    assert (distinct[place] == rows).all()


def test_a_priors_draws_span_its_ranges_independently():
    scales, shapes = Prior((5, 40), (1, 4)).belief.draws()
    medians = scales * np.log(2) ** (1 / shapes)
    for drawn, (low, high) in ((medians, (5, 40)), (shapes, (1, 4))):
        outside = np.mean(drawn < low), np.mean(drawn > high)
        assert outside == pytest.approx((0.05, 0.05), abs=1 / len(drawn))
    assert abs(np.corrcoef(np.log([medians, shapes]))[0, 1]) < 1 / len(shapes) ** 0.5
