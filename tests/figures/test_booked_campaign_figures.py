"""What a plan makes of the places on a campaign that is booked, and of one that is a forecast."""

import math

import pytest
from cases import lasting
from pytest import approx
from support import keys, load, part

from wmplan import plan, simulate

GEARBOX = part(3000, 3, 10, 100)  # it hardly ever fails


def words(result):
    return " ".join(str(result).split())


def work_on(turbine, day):
    return {"turbine": turbine, "components": ["a"], "date": day}


def stopped(*ids):
    return [{"id": id, "failed": ["a"]} for id in ids]


@pytest.mark.parametrize("policy", ["at-once", "batch"])
def test_a_rule_counts_on_no_place_that_a_booked_repair_holds(policy):
    """T1 stands for four months and T2 for five, and each has a vessel."""
    farm = {"life": 30, "revenue": 60, "turbines": stopped("T1", "T2")}
    campaign = {"cost": 20, "notice": 4, "capacity": 1}
    content = keys(lasting(50), **farm, campaign=campaign, booked=[work_on("T1", "2027-04-15")])
    outcome = simulate(load(content), policies=policy, runs=2).policies[0]
    assert outcome.total_cost.mean == approx(9 * 60 + 2 * 125)


def test_no_other_date_is_a_campaign_that_is_full():
    farm = {"life": 20, "revenue": 60, "turbines": [{"id": "T1"}, *stopped("T2")]}
    campaign = {"cost": 20, "notice": 1, "capacity": 1}
    content = keys(lasting(50), **farm, campaign=campaign, booked=[work_on("T1", "2027-05-15")])
    assert plan(load(content), explain="T2").explanation.extra_by_period == approx(
        {4: 2 * 60, 14: 12 * 60}
    )


def test_a_part_that_will_fail_behind_a_full_campaign_gets_the_next():
    """It is down by July for certain, so booking August spares one month of standing."""
    farm = {"life": 30, "revenue": 60, "turbines": [{"id": "T1"}, {"id": "T2"}]}
    campaign = {"cost": 160, "notice": 7, "capacity": 1}
    content = keys(GEARBOX, **farm, campaign=campaign, booked=[work_on("T2", "2027-07-15")])
    (decision,) = plan(load(content), findings=["T1/a=2 to 5 months"]).decisions
    assert (decision.books, decision.period, decision.likely) == (True, 8, (8, 8, 8))
    assert decision.saves == approx(60, abs=0.1)


@pytest.mark.parametrize(
    ("booked", "vessel", "period"),
    [("2027-03-01", 60.5, 3), ("2029-10-01", [121, 120.5, 60] * 4, 2)],
)
def test_a_tie_is_booked_unless_the_repair_can_go_on_a_booked_campaign(booked, vessel, period):
    """Waiting for March loses 60, and spares 60.5 of the vessel."""
    farm = {"life": 40, "revenue": 60, "turbines": stopped("T1")}
    content = keys(lasting(50), **farm, campaign={"cost": vessel, "notice": 1})
    result = plan(load(content | {"booked": [{"date": booked}]}))
    (decision,) = result.decisions
    assert (decision.is_tie, decision.books) == (True, period == 2)
    assert result.turbines[0].period == period


def test_every_part_that_will_probably_fail_is_priced_as_failed():
    parts = part(90, 2, 40, 100), part(90, 2, 40, 300)
    farm = {"life": 30, "revenue": 50, "turbines": [{"id": "T1"}]}
    spec = load(keys(*parts, **farm, campaign={"cost": 20, "notice": 4}))
    result = plan(spec, findings=["T1/a=1 to 3 months", "T1/b=1 to 3.2 months"])
    assert result.to_dict()["turbines"][0]["cash_if_failed"] == approx(100 + 300 + 5)
    assert "A part of T1 will probably fail before its visit (100%), most likely its a and b" in (
        words(result)
    )


def test_a_booked_campaign_is_told_even_where_it_is_not_due():
    farm = {"life": 90, "revenue": 5, "turbines": stopped("T1"), "booked": [{"date": "2027-04-15"}]}
    spec = load(keys(lasting(150), **farm, campaign={"cost": 90, "notice": 2}))
    told = words(plan(spec, due_within="1 week"))
    assert "Apr 2027 is booked" in told
    assert "Do not book another yet" in told


@pytest.mark.parametrize(("day", "is_warned"), [("2027-03-01", False), ("2027-06-01", True)])
def test_a_booked_repair_is_doubted_only_if_the_crane_could_come_sooner(day, is_warned):
    farm = {"life": 20, "revenue": 60, "turbines": stopped("T1"), "booked": [work_on("T1", day)]}
    result = plan(load(keys(lasting(50), **farm, campaign={"cost": 20, "notice": 2})))
    assert any("stands still until then" in each for each in result.warnings) == is_warned


@pytest.mark.slow
def test_a_campaign_that_needs_another_failure_is_not_given_as_an_appointment():
    turbines = [*stopped("T1"), *({"id": f"T{number}"} for number in range(2, 9))]
    farm = {"life": 72, "revenue": 20, "turbines": turbines}
    result = plan(load(keys(part(50, 1, 90, 100), **farm, campaign={"cost": 600, "notice": 1})))
    (campaign,) = result.campaigns
    assert campaign.needs_a_failure
    for sentence in ("hangs on further failures", "until more work makes a crane pay: T1"):
        assert sentence in words(result)
    assert "to be booked by" not in words(result)


@pytest.mark.parametrize(
    ("closures", "warning"),
    [
        ({"campaign": {"closed": [12, 1, 2]}}, "numbers are read as periods"),
        ({"closed": ["2027-06-01 to 2027-06-30"]}, "only the `farm` commands read this"),
        ({"closed": ["2027-06-01"], "campaign": {"closed": ["2027-06-01", "July"]}}, None),
    ],
)
def test_a_closure_that_does_not_keep_the_crane_away_as_it_seems_to_is_doubted(closures, warning):
    farm = {"revenue": 5, "turbines": [{"id": "T1", "farm": "n"}], "farms": {"n": closures}}
    spec = load(keys(GEARBOX, **farm, campaign={"cost": 20}))
    assert [warning in each for each in spec.warnings] == ([True] if warning else [])


def test_a_booked_repair_is_doubted_if_another_crane_is_booked_for_sooner():
    booked = [{"date": "2027-02-01"}, work_on("T1", "2027-04-01")]
    farm = {"life": 20, "revenue": 60, "turbines": stopped("T1"), "booked": booked}
    result = plan(load(keys(lasting(50), **farm, campaign={"cost": 20, "notice": 3})))
    assert any("stands still until then" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("day", "booked", "months_sooner", "dearer_in_march"),
    [
        (27, "03-01", 2 / 28, 0),
        (8, "03-01", 21 / 28, 0),
        (2, "03-30", 27 / 28 + 29 / 31, 0),
        (27, "04-01", 2 / 28 + 1, 0),
        (27, "03-01", 2 / 28, 60),
    ],
)
def test_a_vessel_before_a_booked_one_gains_the_days_between(
    day, booked, months_sooner, dearer_in_march
):
    """Two turbines lose 120 in a month, and the vessel costs 125, so that no third one pays."""
    farm = {
        "life": 20,
        "revenue": 60,
        "as_of": f"2027-01-{day:02}",
        "turbines": stopped("T1", "T2"),
        "mobilization": [5, 5, 5 + dearer_in_march, *[5] * 9],
    }
    content = keys(lasting(50), **farm, campaign={"cost": 125, "notice": "1 month"})
    result = plan(load(content | {"booked": [{"date": f"2027-{booked}"}]}), explain="T1")
    (decision,) = result.decisions
    gain = 120 * months_sooner + 2 * dearer_in_march - 125
    assert (decision.books, decision.saves) == (gain > 0, approx(abs(gain)))
    if not decision.books:
        assert decision.likely == (None, None, None)
        assert result.explanation.extra_by_period[2] == approx(-gain)


@pytest.mark.slow
def test_worn_parts_gain_only_the_risk_of_the_days_before_a_booked_vessel():
    """Their lead time runs out on 27 April, four days before the vessel that is booked."""
    turbines = [{"id": f"T{number}", "ages": {"a": 126}} for number in range(4)]
    farm = {"as_of": "2027-01-27", "life": 50, "lead_time": "3 months", "revenue": 60}
    crane = {"campaign": {"cost": 80, "notice": "1 month"}, "booked": [{"date": "2027-05-01"}]}
    content = keys(part(120, 8, 150, 600), **farm, **crane, turbines=turbines)
    (decision,) = plan(load(content)).decisions

    def survival(age):
        return math.exp((126.8 / 120) ** 8 - (age / 120) ** 8)

    risk = 4 * (survival(129.87) - survival(130)) * (600 - 150)
    assert (decision.period, decision.books) == (4, False)
    assert abs(decision.saves - (80 - risk)) < 3 * decision.saves_standard_error < 30


@pytest.mark.parametrize(("today", "vessel"), [("2027-01-27", 100), ("2027-01-02", 200)])
def test_a_finding_gains_its_own_risk_of_the_days_before_a_booked_vessel(today, vessel):
    """Its risk rises steeply, so no share of a month's risk would do."""
    turbines = [{"id": "T1"}, {"id": "T2"}]
    findings = [
        {"turbine": id, "component": "a", "fails_in": "1 to 2 months"} for id in ("T1", "T2")
    ]
    farm = {"as_of": today, "life": 20, "revenue": 20, "turbines": turbines, "findings": findings}
    crane = {"campaign": {"cost": vessel, "notice": "1 month"}, "booked": [{"date": "2027-03-01"}]}
    (decision,) = plan(load(keys(part(3000, 3, 10, 210), **farm, **crane))).decisions

    def has_failed(months):
        shape = math.log(math.log(0.05) / math.log(0.95)) / math.log(2)
        return 1 - 0.95 ** (months**shape)

    day = int(today[-2:])
    left_of_january = (32 - day) / 31
    with_the_sooner = has_failed(left_of_january + (day - 1) / 28)
    gain = 2 * 200 * (has_failed(left_of_january + 1) - with_the_sooner) - vessel
    # A turbine that stops meanwhile loses up to a month's revenue too.
    assert (decision.books, decision.saves) == (gain > 0, approx(abs(gain), abs=40))


def test_a_repair_that_waits_for_its_spare_gains_little_from_a_sooner_vessel():
    """With the vessel of 2 February, the stop lasts until 2 March, and else until 1 March too."""
    farm = {"as_of": "2027-01-02", "life": 20, "revenue": 60, "turbines": stopped("T1", "T2")}
    crane = {"campaign": {"cost": 60, "notice": "1 month"}, "booked": [{"date": "2027-03-01"}]}
    content = keys(lasting(50, corrective_downtime="2 months"), **farm, **crane)
    (decision,) = plan(load(content)).decisions
    assert (decision.books, decision.saves) == (False, approx(60))


def test_a_campaign_that_its_parts_make_late_has_the_places_that_it_will_have_once_booked():
    turbines = [{"id": f"T{number}"} for number in range(4)]
    farm = {"life": 20, "revenue": 60, "as_of": "2027-07-28", "turbines": turbines}
    campaign = {"cost": 5, "capacity": 4, "closed": "December to March"}
    content = keys(lasting(7), **farm, campaign=campaign, lead_time="4 months")
    first = plan(load(content)).campaigns[0]
    assert (str(first.days.start(first.period)), len(first.turbines)) == ("2027-11-28", 1)


def test_the_planner_does_not_wait_for_a_campaign_that_booked_work_fills():
    """T2 is repaired in February, by a vessel of its own."""
    farm = {"life": 30, "revenue": 60, "turbines": [{"id": "T1"}, *stopped("T2")]}
    campaign = {"cost": 90, "notice": 1, "capacity": 1}
    content = keys(GEARBOX, **farm, campaign=campaign, booked=[work_on("T1", "2027-03-15")])
    outcome = simulate(load(content), policies="lifecycle", runs=2).policies[0]
    assert outcome.total_cost.mean == approx(2 * 60 + 2 * 90 + 105 + 15)
