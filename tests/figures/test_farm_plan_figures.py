"""The figures of `farm plan`."""

from math import exp

import pytest
from cases import fleet, lasting, site
from printed import cell, figure, pick, records
from pytest import approx
from scipy.integrate import quad
from support import keys, part

FAILED = ("--failed", "T1/a", "--failed", "T2/a")


@pytest.fixture
def farm_plan(cli, write):
    def run(component, *options, farm=None, crew=None, format="json", **more):
        spec = keys(
            component,
            farms={"north": {"visit_cost": 7} | (farm or {"revenue": 50, "closed": ["1 to 2"]})},
            crew={"horizon": 8, "late_cost": 1000} | (crew or {}),
            **{"turbines": fleet(2)} | more,
        )
        return cli("farm", "plan", write(spec), *options, "--format", format)

    return run


def cost_rate(age, months):
    """Of a Weibull(20, 3) part's life, if it is replaced this many months on."""

    def survives(time):
        return exp((age / 20) ** 3 - ((age + time) / 20) ** 3)

    cost = 10 * survives(months) + 100 * (1 - survives(months))
    return cost / (age + quad(survives, 0, months)[0])


def test_profit_is_the_producible_revenue_less_the_costs(farm_plan):
    """Both turbines stand until the farm opens in month 3, and share one stop."""
    result = farm_plan(lasting(20), *FAILED).json
    assert [pick(each, "period", "date", "turbines") for each in result["crew"]] == [
        (3, "2027-03-01", 2)
    ]
    names = ("farm_visits", "turbine_visits", "maintenance", "lost_revenue", "late", "risk")
    assert pick(result["costs"], *names) == approx((7, 10, 200, 2 * 3 * 50, 0, 0))
    total = sum(result["costs"].values())
    assert pick(result, "total_cost", "producible_revenue", "profit") == approx(
        (total, 2 * 8 * 50, 800 - total)
    )

    page = farm_plan(lasting(20), *FAILED, format="html")
    rows = ("lost revenue", "total cost", "producible revenue", "profit")
    assert [figure(page, row, "Amount") for row in rows] == approx([300, total, 800, 800 - total])
    headings = ("Turbines", "Preventive", "Corrective")
    assert [figure(page, "Mar 2027", each) for each in headings] == [2, 0, 2]


@pytest.mark.parametrize(("within", "periods"), [("2 months", []), ("3 months", [3])])
def test_due_within_keeps_a_stop_in_its_last_period(cli, write, within, periods):
    """The part ends in month 4, and the farm opens in month 3 only."""
    farms = {"x": {"visit_cost": 7, "revenue": 1, "closed": ["1 to 2", "4 to 8"]}}
    spec = write(keys(part(20, 400, 10, 100, age=16), farms=farms, crew={"horizon": 8}))
    result = cli("farm", "plan", spec, "--due-within", within, "--format", "json").json
    assert [each["period"] for each in result["crew"]] == periods
    assert [each["period"] for each in result["work"]] == periods


def test_late_work_on_a_worn_part(farm_plan):
    """From age 14, 0.924 survive month 1 and 0.845 month 2, the deadline. The farm opens in 5."""
    case = {
        "component": part(20, 3, 10, 100, age=14),
        "farm": {"revenue": 50, "closed": ["1 to 4"]},
        "crew": {"cost_weight": 30, "turbine_failure_cost": 40},
        "turbines": fleet(1),
    }
    costs = farm_plan(**case).json["costs"]
    fails = 1 - exp(0.7**3 - 0.95**3)
    assert pick(costs, "late", "risk", "lost_revenue") == approx((3000, 40 * fails, 50))
    # The planner integrates by whole periods.
    assert costs["maintenance"] == approx(30 * cost_rate(14, 5), rel=1e-3)
    (order,) = records(farm_plan(**case, format="csv"))
    assert pick(order, "period", "kind", "reason", "late_by") == ("5", "preventive", "due", "3")
    assert cell(farm_plan(**case, format="html"), "May 2027", "Late by") == "3 months"


def test_a_young_part_is_deferred_at_its_best_rate_times_its_mean_life(farm_plan):
    result = farm_plan(part(20, 3, 10, 100), crew={"horizon": 4}).json
    best, mean_life = min(cost_rate(0, months) for months in range(5, 40)), 20 * 0.89298
    assert result["work"] == []
    assert result["costs"]["deferred"] == approx(2 * mean_life * best, rel=1e-3)


def test_revenue_from_a_record_counts_each_day_of_the_month(farm_plan, write):
    """January and February have 59 days, and days without a reading earn as the others do."""

    def wind(day):
        return 8 if day.year < 2027 else "" if day.day % 5 == 0 else 13

    own = {"site": site(write, wind)}
    result = farm_plan(lasting(20), farm=own, crew={"horizon": 2}).json
    assert result["producible_revenue"] == approx(2 * 59 * 2400)


@pytest.mark.parametrize(("shape", "is_told"), [(1, True), (3, False)])
def test_a_binding_deadline_is_questioned_only_for_a_part_that_does_not_wear(
    cli, write, shape, is_told
):
    farms = {"north": {"visit_cost": 7, "revenue": 50}}
    spec = write(keys(part(200, shape), farms=farms, crew={"horizon": 8}))
    assert ("a new part is no safer" in cli("farm", "plan", spec).err) == is_told
