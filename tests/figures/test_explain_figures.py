"""The figures of `plan --explain`."""

from math import exp

import pytest
from cases import lasting
from printed import curves, figure, pick, text
from pytest import approx
from support import keys, part

WEIGHT = 1.1 ** (-1 / 12)  # of a month, at 10% a year
NEARLY_FREE = 1e-6  # a dearer vessel is priced by a surcharge, which is an estimate


@pytest.fixture
def explain(cli, write):
    def run(spec, *more, format="json"):
        spec = write({"turbines": [{"id": "T1"}], "discount_rate": "10%"} | spec)
        return cli("plan", spec, "--explain", "T1", *more, "--jobs", 1, "--format", format)

    return run


def extra_by_part(outcome):
    return {part["name"]: part["extra_if_changed"] for part in outcome.json["explanation"]["parts"]}


def cost_with_the_first_visit_in(visit, age, life):
    """Of a Weibull(20, 3) part, by recursion. After that visit or a failure, all is done best."""

    def survives(age):
        return exp((age / 20) ** 3 - ((age + 1) / 20) ** 3)

    best, held = [0.0] * (age + life + 1), 0.0
    for period in range(life, 0, -1):
        renewed, repaired, chance = 15 + best[0], 105 + best[0], survives(age + period - 1)
        held = WEIGHT * (chance * (renewed if period == visit else held) + (1 - chance) * repaired)
        best = [
            WEIGHT * (survives(old) * min(renewed, best[old + 1]) + (1 - survives(old)) * repaired)
            for old in range(len(best) - 1)
        ]
    return held


def test_other_dates_are_priced_and_named_as_earlier_or_later(explain):
    costs = {visit: cost_with_the_first_visit_in(visit, 2, 18) for visit in [*range(1, 19), None]}
    assert min(costs, key=costs.get) == 8
    extra = {visit: cost - costs[8] for visit, cost in costs.items()}

    spec = keys(part(20, 3, 10, 100, age=2), life=18)
    explanation = explain(spec).json["explanation"]
    others = {date["period"]: date["extra_cost"] for date in explanation["other_dates"]}
    assert others == approx({visit: extra[visit] for visit in {5, 11, *others}})
    assert explanation["extra_if_skipped"] == approx(extra[None])

    page = explain(spec, format="html")
    rows = {
        "Come earlier, in May 2027": 5,
        "Come later, in Nov 2027": 11,
        "Skip the visit, and wait for a failure": None,
    }
    for row, visit in rows.items():
        assert figure(page, row, "Extra cost") == approx(extra[visit], abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"campaign": {"cost": 20}}], ids=["alone", "on a campaign"])
def test_adding_a_part_that_would_have_lasted_costs_its_price(explain, more):
    spec = keys(lasting(10), lasting(50, value_loss=0.5), life=18, **more)
    price = (10 + 0.5 * 9) * WEIGHT**9
    assert extra_by_part(explain(spec)) == {"a": None, "b": approx(price)}
    assert figure(explain(spec, format="html"), "Add b", "Extra cost") == approx(price, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("vessel", [0, NEARLY_FREE])
def test_dropping_a_part_costs_its_failure_in_the_next_month(explain, vessel):
    spec = keys(lasting(10), lasting(10), life=18, campaign={"cost": vessel})
    extra = 105 * WEIGHT**10 - 10 * WEIGHT**9
    assert extra_by_part(explain(spec)) == approx({"a": extra, "b": extra})
    assert figure(explain(spec, format="html"), "Drop b", "Extra cost") == approx(extra, abs=0.05)


@pytest.mark.slow
def test_dropping_a_part_costs_a_visit_of_its_own_beyond_what_is_simulated(explain, monkeypatch):
    monkeypatch.setattr("wmplan.planners.campaign.heuristics.periods_rolled_out", lambda *_: 18)
    spec = keys(lasting(60, age=50), lasting(40), life=45, campaign={"cost": NEARLY_FREE})
    fails_sooner = 90 * (39 / 39.5) ** 1000  # its chance of failing in month 39 is not quite zero
    extra = (15 + fails_sooner) * WEIGHT**39 - 10 * WEIGHT**9
    assert extra_by_part(explain(spec))["b"] == approx(extra, abs=1e-5)


def test_leaving_a_turbine_off_its_campaign_costs_its_failure(explain):
    spec = keys(lasting(10), life=18, campaign={"cost": NEARLY_FREE})
    extra = 105 * WEIGHT**10 - 15 * WEIGHT**9
    assert explain(spec).json["explanation"]["extra_if_skipped"] == approx(extra)


def test_a_later_repair_loses_the_revenue_until_then(explain):
    spec = keys(lasting(50), life=20, revenue=30)

    def cost(month, repair=105):
        return (
            30 * sum(WEIGHT**standing for standing in range(1, month + 1)) + repair * WEIGHT**month
        )

    explanation = explain(spec, "--failed", "T1/a").json["explanation"]
    assert {date["period"]: date["extra_cost"] for date in explanation["other_dates"]} == approx(
        {4: cost(4) - cost(1), 13: cost(13) - cost(1)}
    )
    assert explanation["extra_if_skipped"] == approx(cost(20, repair=0) - cost(1))


def test_each_part_is_told_with_its_age_its_median_and_its_risk(explain):
    """The second part's median is 120 × √ln 2 = 99.9 months, and its risk 1 − exp(−0.0431)."""
    spec = keys(lasting(10), part(120, 2, 90, 100, age=30), life=18)
    told = text(explain(spec, format="table"))
    assert "T1: replace a in Sep 2027, for 15" in told
    assert "b: 2.5 years old, against a median life of 8.3" in told
    assert "Its chance of failing before the visit is 4%. It is off the list" in told
    risk = 1 - exp((30 / 120) ** 2 - (39 / 120) ** 2)
    second = explain(spec).json["explanation"]["parts"][1]
    assert pick(second, "age", "chance_of_failing", "is_listed") == (30, approx(risk), False)


def test_the_page_draws_what_each_other_date_would_add(cli, write):
    """A visit in the last month of all could gain nothing, and is not drawn."""
    costs = [cost_with_the_first_visit_in(visit, 6, 30) for visit in range(1, 30)]
    spec = write(keys(part(20, 3, 10, 100, age=6), life=30, discount_rate="10%"))
    ((_, drawn),) = curves(cli("plan", spec, "--format", "html"), "what another date")
    assert drawn == approx([cost - min(costs) for cost in costs], abs=0.01)
