"""What the journal's rows mean, beside each other and beside the other records."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import keys, load, part

from wmplan.domain.history.lives import watch_of
from wmplan.errors import doubts_among

START = date(2027, 1, 1)


def row(day, event, **more):
    return {"date": str(START + timedelta(day)), "event": event, "component": "a", **more}


def spec_on(day, rows, **more):
    content = keys(part(), commissioned="2020-01-01", journal=rows, **more)
    return load(content, as_of=START + timedelta(day))


def log_of(write, *rows):
    lines = [f"T1,a,{START + timedelta(day)},{kind}\n" for day, kind in rows]
    return str(write("turbine,component,date,kind\n" + "".join(lines), "log.csv"))


def lives(spec, since=None):
    today = spec.calendar.as_of
    watch = watch_of(spec.turbines[0].history.known_on(today), "a", since, today)
    return [tuple(life) for life in watch.lives()[0]]


EVENTS = st.sampled_from(["failure", "finding", "cleared", "replacement"])


@given(st.lists(st.tuples(st.integers(0, 6), EVENTS), max_size=8), st.integers(0, 6))
def test_a_part_is_as_its_rows_leave_it_one_after_another(events, today):
    is_down = has_finding = False
    installed = date(2020, 1, 1)
    for day, event in sorted(events, key=lambda event: event[0]):
        if day <= today:
            is_down = event == "failure" or (is_down and event == "finding")
            has_finding = event == "finding" or (has_finding and event == "failure")
            installed = START + timedelta(day) if event == "replacement" else installed
    ranges = {"finding": {"fails_in": "3 to 9 months"}}
    rows = [row(day, event, **ranges.get(event, {})) for day, event in events]
    (turbine,) = spec_on(today, rows).turbines
    assert (turbine.failed, bool(turbine.findings)) == ((is_down,), has_finding)
    assert turbine.installed == (installed,)


@pytest.mark.parametrize(("logged", "is_down"), [(9, True), (10, True), (11, False)])
def test_only_a_later_row_of_the_log_closes_a_failure(write, logged, is_down):
    spec = spec_on(20, [row(10, "failure")], replacements=log_of(write, (logged, "failure")))
    assert spec.turbines[0].failed == (is_down,)


BEFORE = (START - date(2020, 1, 1)).days


@pytest.mark.parametrize(
    ("rows", "logged", "expected"),
    [
        # A life ends on its failure, and the next begins on its replacement.
        ([(10, "failure"), (40, "replacement")], [], [(BEFORE + 10, True), (160, False)]),
        ([(10, "failure"), (12, "cleared")], [], [(BEFORE + 200, False)]),
        # One job has the journal's date, and is corrective if either says so.
        ([(40, "replacement")], [(100, "failure")], [(BEFORE + 40, True), (160, False)]),
        ([(40, "replacement")], [(20, "preventive")], [(BEFORE + 40, False), (160, False)]),
        (
            [(10, "failure"), (40, "replacement")],
            [(10, "failure")],
            [(BEFORE + 10, True), (160, False)],
        ),
        (
            [(10, "failure"), (40, "replacement")],
            [(8, "failure")],
            [(BEFORE + 10, True), (160, False)],
        ),
        # These are two.
        ([(10, "failure"), (44, "failure")], [(40, "failure")], [(BEFORE + 10, True), (4, True)]),
        (
            [(40, "replacement")],
            [(101, "failure")],
            [(BEFORE + 40, False), (61, True), (99, False)],
        ),
        (
            [(40, "replacement"), (50, "failure")],
            [(70, "preventive")],
            [(BEFORE + 40, False), (10, True), (130, False)],
        ),
    ],
)
def test_each_job_ends_one_life(write, rows, logged, expected):
    spec = spec_on(200, [row(*each) for each in rows], replacements=log_of(write, *logged))
    assert [life[:2] for life in lives(spec)] == expected


def test_a_journal_says_nothing_of_the_years_before_its_first_row(write):
    def learned(rows, **more):
        content = keys(part() | {"lifetime": {"learn": {}}}, commissioned="2010-01-01", **more)
        content |= {"journal": rows, "turbines": [{"id": f"T{number}"} for number in range(1, 21)]}
        return load(content, as_of="2027-06-01").learned["a"]

    rows = [row(0, "failure", turbine="T1"), row(0, "replacement", turbine="T1")]
    log = log_of(write, (0, "failure"))
    from_that_day = learned([], replacements={"file": log, "since": "2027-01-01"})
    assert learned(rows).lifetime == from_that_day.lifetime
    assert learned(rows).lifetime.scale < 0.6 * learned([], replacements=log).lifetime.scale
    assert (learned([]).failures, learned([]).survivors) == (0, 0)


@pytest.mark.parametrize(
    ("as_of", "logged", "rows", "today", "is_down", "doubt"),
    [
        ("2027-01-01", [(60, "preventive")], [], 1200, True, "taken to have failed"),
        ("2027-01-01", [(60, "preventive")], [], 70, False, "taken to be running"),
        ("2027-01-01", [(60, "failure")], [], 1200, False, "taken to be running"),
        (None, [(60, "failure")], [], 65, True, "taken to have failed"),
        (None, [(60, "failure")], [], 1200, True, None),
        (None, [], [(60, "replacement")], 1200, False, "taken to be running"),
        ("2027-01-01", [], [(-900, "replacement")], 65, True, None),
        (None, [], [(60, "cleared")], 65, False, "taken to be running"),
        (None, [], [(60, "replacement"), (900, "failure")], 1200, True, None),
    ],
)
def test_a_flag_beside_a_replacement_is_never_dropped_in_silence(
    write, as_of, logged, rows, today, is_down, doubt
):
    content = keys(part(), commissioned="2020-01-01", turbines=[{"id": "T1", "failed": ["a"]}])
    content |= {
        "as_of": as_of,
        "replacements": log_of(write, *logged),
        "journal": [row(*each) for each in rows],
    }
    spec = load(content, as_of=START + timedelta(today))
    assert spec.turbines[0].failed == (is_down,)
    assert [doubt in told for told in doubts_among(spec.warnings)] == ([True] if doubt else [])


def test_a_recorded_booking_is_not_done_by_work_before_it():
    """A booking in the spec would be, since its part is nearly new."""
    booking = row(31, "booking", **{"for": "2027-03-01"})
    spec = spec_on(35, [row(10, "replacement"), row(30, "failure"), booking], revenue=10)
    assert spec.turbines[0].booked_repair == 2


def test_a_logs_row_that_may_be_of_the_job_before_a_failure_is_a_doubt(write):
    rows = [row(10, "replacement"), row(20, "failure")]
    (doubt,) = doubts_among(
        spec_on(30, rows, replacements=log_of(write, (25, "preventive"))).warnings
    )
    assert "may be the job just before" in doubt
