"""The fold from events to the fleet on a date. All the data here are synthetic."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import keys, load, part

from wmplan import load_spec
from wmplan.domain.history.events import Failed, Inspected, Replaced, WorkBooked
from wmplan.domain.history.fold import fleet_on
from wmplan.domain.history.lives import watch_of
from wmplan.inputs.spec.reported import with_reported

AS_OF = date(2027, 1, 1)
SIGNAL = {
    "model": "linear",
    "threshold": 20,
    "intercept": {"mean": 0, "sd": 0.1},
    "drift": {"mean": 0.3, "sd": 0.05},
    "noise": 0.2,
}
LOG = [
    "T1,a,2025-03-10,failure",
    "T2,b,2026-11-20,preventive",
    "T1,a,2027-02-15,failure",
    "T3,b,2027-05-04,preventive",
]


def folder_with_records(folder, log=LOG):
    (folder / "log.csv").write_text("\n".join(["turbine,component,date,kind", *log]))
    readings = [f"T2,b,{AS_OF + timedelta(40 * at)},{9 + at}" for at in range(-6, 6)]
    (folder / "signals.csv").write_text("\n".join(["turbine,component,date,value", *readings]))
    return folder


def every_kind_of_event(folder, period):
    return keys(
        part("5 years"),
        part("7 years", degradation=SIGNAL),
        period=period,
        life="15 years",
        revenue=20,
        turbines=[
            {"id": "T1", "commissioned": "2019-05-20", "failed": ["a"]},
            {"id": "T2", "commissioned": "2020-02-01", "decommissioned": "2027-09-01"},
            {"id": "T3", "commissioned": "2021-01-01", "ages": {"a": "2 years"}},
            {"id": "T4", "commissioned": "2027-04-01"},
        ],
        replacements=str(folder / "log.csv"),
        signals=str(folder / "signals.csv"),
        findings=[
            {"turbine": "T3", "component": "b", "date": "2026-10-05", "fails_in": "6 to 20 months"},
            {"turbine": "T2", "component": "a", "date": "2027-03-01", "fails_in": "3 to 9 months"},
        ],
        booked=[
            {"turbine": "T3", "components": ["b"], "date": "2027-05-10"},
            {"date": "2027-08-16"},
        ],
        campaign={"cost": 50, "closed": ["2027-11-03 to 2027-12-20", "70 to 75"]},
    )


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    return folder_with_records(tmp_path_factory.mktemp("records"))


def state_of(fleet):
    """A fleet without its designs, which two loads do not share."""
    names = ("id", "service", "remaining", "ages", "failed", "installed", "findings", "bookings")
    turbines = [[getattr(turbine, name) for name in names] for turbine in fleet.turbines]
    signals = [turbine.signals for turbine in fleet.turbines]
    campaign = fleet.campaigns[None]
    return fleet.calendar, turbines, signals, campaign.booked, campaign.closed


@given(days=st.integers(-700, 400), period=st.sampled_from(["month", "week"]))
def test_the_fold_on_another_day_is_the_spec_read_on_that_day(records, days, period):
    content = every_kind_of_event(records, period)
    day = AS_OF + timedelta(days)
    folded = fleet_on(day, load_spec(content)).fleet
    assert state_of(folded) == state_of(load_spec(content, as_of=day))


def test_a_later_row_changes_nothing_on_an_earlier_day(records, tmp_path):
    whole = load_spec(every_kind_of_event(records, "month"), as_of="2027-06-01")
    shorter = load_spec(every_kind_of_event(folder_with_records(tmp_path, LOG[:2]), "month"))
    cut = date(2027, 2, 1)
    assert state_of(fleet_on(cut, whole).fleet) == state_of(fleet_on(cut, shorter).fleet)
    later = date(2027, 2, 15)
    assert state_of(fleet_on(later, whole).fleet) != state_of(fleet_on(later, shorter).fleet)


@pytest.mark.parametrize(
    ("day", "of_t1", "of_t3"),
    [
        ("2026-10-04", [Failed, Replaced], [WorkBooked]),
        ("2026-10-05", [Failed, Replaced], [Inspected, WorkBooked]),
        ("2027-02-14", [Failed, Replaced], [Inspected, WorkBooked]),
        ("2027-02-15", [Replaced], [Inspected, WorkBooked]),
        ("2027-05-04", [Replaced], [Replaced]),
    ],
)
def test_a_replacement_closes_a_failure_a_finding_and_a_booking(records, day, of_t1, of_t3):
    spec = load_spec(every_kind_of_event(records, "month"))
    first, _, third, _ = fleet_on(date.fromisoformat(day), spec).fleet.turbines
    assert [type(event) for event in first.in_force.events] == of_t1
    assert [type(event) for event in third.in_force.events] == of_t3


def test_the_lives_for_learning_are_those_known_on_the_day(records):
    history = load_spec(every_kind_of_event(records, "month")).turbines[0].history

    def lives(day):
        observed, _ = watch_of(history.known_on(day), "a", None, day).lives()
        return [(life.last_age, life.has_failed) for life in observed]

    first = (date(2025, 3, 10) - date(2019, 5, 20)).days
    # The register's failure has no day, so it ends the last life until the log gives it one.
    assert lives(date(2025, 3, 9)) == [(first - 1, True)]
    assert lives(date(2027, 2, 1)) == [(first, True), (662, True)]
    assert lives(date(2027, 3, 1)) == [(first, True), (707, True), (14, False)]


def test_an_option_is_an_event_of_the_planning_date(records):
    spec = load_spec(every_kind_of_event(records, "month"), as_of="2027-02-15")
    reported = with_reported(spec, failed=["T3/a"], findings=["T1/a=3 to 9 months"])
    first, second, third, _ = reported.turbines
    # T1's part was replaced that very day, and the option is the later word.
    assert (first.findings[0].day, first.findings[0].latest) == (date(2027, 2, 15), 9)
    assert third.failed_parts == ["a"]
    assert third.history.latest(Failed).day == date(2027, 2, 15)
    assert second is spec.turbines[1]


def test_an_option_holds_only_from_its_day_and_until_its_part_is_replaced(records):
    spec = load_spec(every_kind_of_event(records, "month"))
    reported = with_reported(spec, failed=["T2/a"], findings=["T1/a=3 to 9 months"])
    assert fleet_on(AS_OF - timedelta(1), reported).fleet.turbines[1].failed_parts == []
    assert list(fleet_on(date(2027, 2, 14), reported).fleet.turbines[0].findings) == [0]
    assert list(fleet_on(date(2027, 2, 15), reported).fleet.turbines[0].findings) == []


def test_an_option_keeps_what_a_caller_has_adjusted():
    spec = load(keys())
    adjusted = replace(spec, turbines=(replace(spec.turbines[0], remaining=60, ages=(50,)),))
    (turbine,) = with_reported(adjusted, failed=["gearbox"]).turbines
    assert (turbine.remaining, turbine.ages, turbine.failed) == (60, (50,), (True,))


def test_a_failure_that_is_reported_on_part_of_a_fleet_leaves_it_that_part():
    turbines = [{"id": "N1", "farm": "north"}, {"id": "S1", "farm": "south"}]
    north = load(keys(turbines=turbines)).by_farm()["north"]
    (turbine,) = with_reported(north, failed=["gearbox"]).turbines
    assert (turbine.id, turbine.failed) == ("N1", (True,))
