"""Farms that share one vessel."""

import pytest
from cases import lasting
from printed import pick
from pytest import approx
from support import keys, load, part

from wmplan import InputError, plan, simulate

WEST = {"north": {"region": "west"}, "south": {"region": "west"}}


def region(*turbines, **more):
    """Return a spec in which nothing more fails. A turbine is its farm, with ! if it is down."""
    listed = [
        {"id": f"T{number}", "farm": farm.rstrip("!"), "failed": ["a"] * farm.endswith("!")}
        for number, farm in enumerate(turbines)
    ]
    farm = {"life": 11, "revenue": 500, "farms": WEST, "campaign": {"cost": 90}}
    return keys(lasting(50), **farm, turbines=listed) | more


@pytest.mark.slow
@pytest.mark.usefixtures("rough_estimates")
def test_a_region_is_planned_and_costs_as_one_farm():
    def answers(sites, **more):
        turbines = [
            {"id": f"T{number}", "farm": farm, "ages": {"a": 5 * number}}
            for number, farm in enumerate(sites)
        ]
        work = {"turbine": "T3", "components": ["a"], "date": "2027-06-01"}
        booked = [work, {"farm": sites[1], "date": "2027-10-01"}]
        crane = {"cost": 80, "notice": "2 months", "capacity": 2}
        content = keys(part(24, 3, 40, 110), life=30, revenue=25, turbines=turbines, **more)
        spec = load(content | {"campaign": crane, "booked": booked})
        result = plan(spec, failed=["T1/a"])
        (outcome,) = simulate(spec, policies=["lifecycle"], runs=20).policies
        campaigns = [(each.period, each.turbines, each.cash) for each in result.campaigns]
        return campaigns, result.decisions, result.saving, outcome.total_cost.mean

    *one_farm, cost = answers(["west"] * 4)
    assert answers(["north", "south"] * 2, farms=WEST) == (*one_farm, approx(cost))
    assert answers(["north", "south"] * 2)[3] > 1.02 * cost


def test_the_vessel_is_divided_by_the_turbines_served_or_else_by_those_in_service():
    content = region("north!", "north!", "south!", "south", "south", "south")
    spec = load(content | {"booked": [{"date": "2027-06-01"}]})
    result = plan(spec)
    shares = [
        [pick(share, "farm", "turbines", "vessel_cost", "cash") for share in campaign["farms"]]
        for campaign in result.to_dict()["campaigns"]
    ]
    assert shares == [
        [("north", 2, 60, 60 + 210), ("south", 1, 30, 30 + 105)],
        [("north", 0, 30, 30), ("south", 0, 60, 60)],
    ]
    assert "west Jan 2027 south 1 30.00 135.0" in " ".join(str(result).split())
    (year,) = simulate(spec, policies="lifecycle", runs=2).budget
    assert {farm.farm: farm.cash.mean for farm in year.farms} == approx(
        {"north": 300, "south": 195}
    )


@pytest.mark.parametrize(
    ("change", "mend"),
    [
        (
            {"campaign": {"cost": 91}},
            "north and south share the vessel of 'west', but they differ in cost",
        ),
        ({"campaign": {"notice": 1, "capacity": 2}}, "differ in notice and capacity"),
        ({"campaign": {"closed": ["May"]}}, "differ in closed periods"),
        ({"campaign": {"day_rate": 1, "days_per_turbine": 2}}, "differ in day_rate"),
    ],
)
def test_farms_with_different_terms_are_refused(change, mend):
    farms = WEST | {"south": WEST["south"] | change}
    with pytest.raises(InputError, match=mend):
        load(region("north", "south", farms=farms))


def test_a_farm_without_a_campaign_cannot_share_one():
    content = region(
        "north", "south", farms=WEST | {"south": WEST["south"] | {"campaign": {"cost": 9}}}
    )
    del content["campaign"]
    with pytest.raises(InputError, match="only south has a `campaign`"):
        load(content)


def test_terms_that_are_only_written_differently_are_the_same():
    south = WEST["south"] | {"campaign": {"cost": [90] * 12, "notice": "2 months"}}
    content = region("north", "south", farms=WEST | {"south": south})
    assert len(load(content | {"campaign": {"cost": 90, "notice": 2}}).groups()) == 1


def test_a_region_that_is_misspelt_or_named_after_another_farm_is_told():
    misspelt = load(region("north", "south", farms=WEST | {"south": {"region": "West"}}))
    assert sum("the only farm of the region" in warning for warning in misspelt.warnings) == 2
    with pytest.raises(InputError, match="also the name of a farm outside this region"):
        load(region("north", "south", "west"))
