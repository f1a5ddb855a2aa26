"""`record`: what it writes, what it refuses, and that it never loses a row."""

import csv
import errno
import os
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from journals import CRANE

import wmplan

HEADER = "date,event,farm,turbine,type,component,for,fails_in,count,note\n"


def rows_of(farm):
    return list(csv.DictReader(farm.journal.read_text("utf-8").splitlines()))


def state(farm, day="12-31"):
    return wmplan.load_spec(farm.spec, as_of=f"2027-{day}")


def test_it_writes_a_row_for_each_part_and_says_so(farm_with):
    farm = farm_with()
    said = farm.record("01-08", "failure", "t1/A", "T2/b", "--note", '=1+1, "loud"\nnoise')
    assert "T1/a failed on 2027-01-08.\nT2/b failed on 2027-01-08." in said
    note = '"\'=1+1, ""loud"" noise"'
    rows = f"2027-01-08,failure,,T1,,a,,,,{note}\n2027-01-08,failure,,T2,,b,,,,{note}\n"
    assert farm.journal.read_text() == HEADER + rows
    assert [turbine.failed_parts for turbine in state(farm).turbines] == [["a"], ["b"], []]
    assert [turbine.failed_parts for turbine in state(farm, "01-07").turbines] == [[], [], []]


@pytest.mark.parametrize(
    ("words", "mend"),
    [
        ("falure T1/a", "did you mean 'failure'"),
        ("failure T1/a T11/a", "did you mean 'T1'"),
        ("failure T1/c", "expected one of a, b"),
        ("failure", "as in T1/a"),
        ("failure T1/a --on 2027-02-30", "written as 2027-01-31"),
        ("failure T1/a --for 2027-05-01", "--for: only a booking"),
        ("failure T1/a --farm south", "T1 is not at 'south'"),
        ("finding T1/a", "--fails-in: a finding needs its range"),
        ("finding T1/a --fails-in 3-9", "has no unit"),
        ("finding T1/a --fails-in 9-3months", "runs backwards"),
        ("replacement T1/a --on 2016-12-31", "commissioned on 2017-01-01"),
        ("cleared T1/a", "no failure or finding"),
        ("booking T1/a", "needs the day of the work"),
        ("booking T1/a --for 2027-12-06", "in a closed period"),
        ("booking --for 2027-12-06", "in a closed period"),
        ("booking T3/a --for 2026-06-15", "check its year"),
        ("booking T1/a --for 2031-05-01", "not in service"),
        ("booking T1/a T2/a --for 2027-06-20", "past its capacity of 2"),
        ("booking T3/a --for 2027-08-02", "cancellation first"),
        ("cancellation T1/a", "has no booking"),
        ("cancellation T3/a --for 2027-06-16", "is booked for 2027-06-15"),
        ("cancellation --for 2027-07-15", "is booked for 2027-06-15"),
    ],
)
def test_a_bad_event_is_refused_with_the_mend(farm_with, words, mend):
    farm = farm_with(campaign=CRANE | {"closed": "December", "capacity": 2})
    farm.book("01-04", "06-15", "T3/a")
    before = farm.journal.read_bytes()
    outcome = farm.cli("record", farm.spec, "--on", "2027-03-01", *words.split())
    assert (outcome.code, mend in outcome.err) == (2, True), outcome.err
    assert farm.journal.read_bytes() == before


def test_a_spec_without_a_journal_is_told_how_to_get_one(farm_with):
    outcome = farm_with(journal=None).attempt("01-04", "failure", "T1/a")
    assert (outcome.code, "`journal: journal.csv`" in outcome.err) == (2, True)


@pytest.mark.parametrize("again_on", ["01-11", "01-13"])
@pytest.mark.parametrize(
    "words",
    [
        "failure T2/a",
        "cleared T1/a",
        "replacement T1/a",
        "booking T2/a --for 2027-08-02",
        "booking --for 2027-08-02",
        "cancellation T1/a",
        "cancellation",
        "cancellation --for 2027-06-15",
    ],
)
def test_a_repeat_is_told_and_not_written(farm_with, words, again_on):
    farm = farm_with(campaign=CRANE)
    farm.find("01-04", "T1/a")
    farm.book("01-04", "06-15", "T1/a")
    farm.record("01-11", *words.split())
    before = farm.journal.read_bytes()
    assert "Recorded before" in farm.record(again_on, *words.split())
    assert farm.journal.read_bytes() == before


def test_the_same_words_are_new_once_they_have_been_undone(farm_with):
    farm = farm_with()
    farm.find("01-04", "T1/a")
    assert "Recorded before" in farm.find("01-04", "T1/a")
    farm.record("01-04", "cleared", "T1/a")
    farm.find("01-04", "T1/a")
    farm.book("01-04", "06-15", "T1/a")
    farm.record("01-04", "cancellation", "T1/a")
    farm.book("01-04", "06-15", "T1/a")
    turbine = state(farm, "01-04").turbines[0]
    assert (len(rows_of(farm)), list(turbine.findings), list(turbine.bookings)) == (6, [0], [0])


def test_cancelling_a_vessel_cancels_its_list_and_the_last_work_cancels_its_vessel(farm_with):
    farm = farm_with(campaign=CRANE)
    assert "That books the crane for 2027-06-15" in farm.book("01-04", "06-15", "T1/a", "T2/a")
    farm.book("01-04", "08-02", "T3/a")
    farm.record("01-05", "cancellation", "--for", "2027-06-15")
    assert [booking.day for booking in state(farm, "01-05").campaigns[None].booked] == [
        date(2027, 8, 2)
    ]
    assert "That ends the booking of the crane" in farm.record("01-06", "cancellation", "T3/a")
    assert state(farm, "01-06").campaigns[None].booked == ()


def test_one_of_two_vessels_in_a_month_is_cancelled_alone(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.book("03-01", "06-05")
    assert "stays booked for 2027-06-05" in farm.book("03-02", "06-25")
    farm.record("03-03", "cancellation", "--for", "2027-06-05")
    assert [each.day for each in state(farm, "03-03").campaigns[None].booked] == [date(2027, 6, 25)]


@pytest.mark.parametrize(("first", "second"), [("06-05", "06-25"), ("06-25", "06-05")])
def test_cancelling_a_second_vessel_leaves_the_work_of_the_first(farm_with, first, second):
    farm = farm_with(campaign=CRANE)
    farm.book("03-01", first, "T1/a")
    farm.book("03-02", second)
    farm.record("03-03", "cancellation", "--for", f"2027-{second}")
    (campaign,) = state(farm, "03-03").campaigns[None].booked
    assert (str(campaign.day), campaign.turbines) == (f"2027-{first}", 1)


def test_cancelling_a_vessel_cancels_the_work_that_it_stays_on_for(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.book("03-01", "06-05")
    farm.book("03-02", "06-09", "T1/a")
    farm.record("03-03", "cancellation", "--for", "2027-06-05")
    assert state(farm, "03-03").campaigns[None].booked == ()


@pytest.mark.parametrize(
    ("orders", "is_left"),
    [
        ([("06-05", "T1/a"), "T1/a", ("06-25", "T2/a"), ("06-05", "T3/a")], True),
        ([("06-25", "T1/a"), "T1/a", ("06-05",), ("06-25", "T2/a")], False),
        ([("06-05", "T1/a"), ("06-25", "T2/a"), ("06-05",)], False),
        ([("06-05", "T1/a"), ("06-25", "T2/a"), ("06-05", "T3/a"), "T1/a"], False),
    ],
)
def test_only_orders_that_stand_tell_which_came_first(farm_with, orders, is_left):
    """Each is a booking's day and part, or else a part to cancel."""
    farm = farm_with(campaign=CRANE)
    for order in orders:
        if isinstance(order, str):
            farm.record("03-01", "cancellation", order)
        else:
            farm.book("03-01", *order)
    said = farm.record("03-03", "cancellation", "--for", "2027-06-05")
    assert ("leaves the crane booked for 2027-06-25" in said) is is_left
    assert bool(state(farm, "03-03").campaigns[None].booked) is is_left


def test_a_failure_after_a_replacement_of_that_day_can_be_repaired_by_it(farm_with):
    farm = farm_with()
    farm.record("06-10", "replacement", "T1/a")
    assert "record the replacement again" in farm.attempt("06-10", "failure", "T1/a").err
    assert "That repairs the failure" in farm.record("06-10", "replacement", "T1/a")


def test_a_day_that_a_plan_would_not_see_is_told(farm_with):
    farm = farm_with(as_of="2020-01-01")
    assert "--as-of today" in farm.cli("record", farm.spec, "failure", "T1/a").err
    assert (
        "in the future"
        in farm.cli("record", farm.spec, "failure", "T2/a", "--on", "2300-01-01").err
    )
    assert rows_of(farm)[0]["date"] == str(date.today())
    (doubt,) = farm.cli("check", farm.spec, "--format", "json").json["doubts"]
    assert "--as-of today" in doubt
    assert farm.cli("check", farm.spec, "--as-of", "today", "--strict").code == 0


def test_work_is_one_job_in_whichever_order_it_is_recorded(farm_with):
    farm = farm_with()
    farm.book("02-01", "04-01", "T1/a")
    farm.record("04-15", "replacement", "T1/a")
    assert "Recorded before" in farm.record("04-01", "replacement", "T1/a")


@pytest.mark.parametrize("words", ["cancellation T1/a", "booking T1/a --for 2027-03-10"])
def test_a_booking_in_the_spec_stays_withdrawn(farm_with, words):
    farm = farm_with(booked=[{"turbine": "T1", "components": ["a"], "date": "2029-10-10"}])
    farm.record("02-01", *words.split())
    farm.record("03-10", "replacement", "T1/a")
    assert (state(farm).turbines[0].bookings, farm.actions("03-12")) == ({}, [])


def test_a_failure_that_a_later_event_closes_is_told(farm_with):
    farm = farm_with()
    farm.find("02-01", "T1/a")
    farm.record("03-20", "cleared", "T1/a")
    assert "closes this one" in farm.attempt("03-18", "failure", "T1/a").err


def test_a_row_that_would_not_be_read_back_is_not_written(farm_with):
    farm = farm_with()
    farm.journal.write_text(before := HEADER + '2027-01-04,failure,,T1,,a,,,,"open\n')
    outcome = farm.attempt("01-05", "failure", "T2/a", "--note", "loud, and hot")
    assert ("not be read back" in outcome.err, farm.journal.read_text()) == (True, before)


def resaved(text, delimiter=",", dates=None, end="\r\n"):
    rows = list(csv.reader(text.splitlines()))
    for row in rows[1:] if dates else ():
        for column in (0, 6):
            row[column] = row[column] and dates(date.fromisoformat(row[column]))
    return end.join(delimiter.join(row) for row in rows)


SAVED = {
    "German": lambda text: resaved(text, ";", lambda day: f"{day:%d.%m.%Y}").encode("cp1252"),
    "British": lambda text: resaved(text, ",", lambda day: f"{day:%d/%m/%Y}").encode("utf-8-sig"),
    "American": lambda text: resaved(text, ",", lambda d: f"{d.month}/{d.day}/{d.year}").encode(),
    "Unicode text": lambda text: resaved(text, "\t").encode("utf-16"),
    "an old Mac": lambda text: resaved(text, end="\r").encode(),
    "blank rows": lambda text: (text + ",,,,,,,,,\n\n").encode(),
    "ids as numbers": lambda text: text.replace("007", "7").encode(),
    "columns reversed": lambda text: "".join(
        ",".join(["mine", *line.split(",")[::-1]]) + "\n" for line in text.splitlines()
    ).encode(),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_journal_from_a_spreadsheet_still_reads_and_takes_rows(farm_with, saved):
    farm = farm_with(turbines=[{"id": "007"}, {"id": "Süd"}, {"id": "=T"}])
    farm.record("02-03", "failure", "007/a", "Süd/a")
    farm.book("02-04", "06-07", "=T/b")
    farm.journal.write_bytes(content := SAVED[saved](farm.journal.read_text("utf-8")))
    farm.record("03-01", "replacement", "Süd/a")
    assert farm.journal.read_bytes().startswith(content)
    first, second, third = state(farm, "03-02").turbines
    assert [alarm.day for alarm in first.alarms] == [date(2027, 2, 3)]
    assert (second.failed_parts, second.last_replaced) == ([], {"a": date(2027, 3, 1)})
    assert third.bookings[1].day == date(2027, 6, 7)


def test_dates_that_could_be_either_way_are_a_doubt(farm_with):
    farm = farm_with()
    farm.journal.write_text(HEADER + "03/02/2027,failure,,T1,,a,,,,\n")
    (doubt,) = farm.plan("04-01")["doubts"]
    assert "were read day-first" in doubt
    settled = "--set", "journal={file: journal.csv, date_order: month-first}"
    assert farm.plan("04-01", *settled)["alarms"][0]["date"] == "2027-03-02"


@pytest.mark.parametrize(
    ("row", "place"),
    [
        ("2027-01-04,broke,,T1,,a,,,,", "'event': unknown event 'broke'"),
        ("2027-01-04,failure,,T9,,a,,,,", "'turbine': unknown turbine 'T9'"),
        ("2027-01-04,booking,,T1,,a,,,,", "'for': a booking needs the day"),
        ("2027-01-04,booking,,,,,2027-05-01,,,", "'event': this books a campaign"),
        ("2027-01-32,failure,,T1,,a,,,,", "'date': expected a date"),
    ],
)
def test_a_row_that_was_typed_wrong_is_named(farm_with, row, place):
    farm = farm_with()
    farm.journal.write_text(f"{HEADER}{row}\n")
    assert f"journal.csv, row 2, column {place}" in farm.cli("check", farm.spec).err


def test_runs_at_once_lose_no_row_and_write_none_twice(farm_with):
    farm = farm_with(turbines=[{"id": f"T{number}"} for number in range(8)])

    def fail(number):
        return wmplan.record(farm.spec, "failure", f"T{number % 8}/a", on="2027-01-04")

    with ThreadPoolExecutor(8) as pool:
        assert sum(len(result.rows) for result in pool.map(fail, range(16))) == 8
    assert sorted(row["turbine"] for row in rows_of(farm)) == [f"T{number}" for number in range(8)]


@pytest.mark.parametrize(
    ("trouble", "code"), [(OSError(errno.ENOSPC, "No space left"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_full_disk_or_ctrl_c_leaves_the_journal_as_it_was(farm_with, monkeypatch, trouble, code):
    farm = farm_with()
    farm.record("01-04", "failure", "T1/a")
    before = farm.journal.read_bytes()

    def fail(descriptor):
        raise trouble

    monkeypatch.setattr(os, "fsync", fail)
    assert farm.attempt("01-05", "failure", "T2/a").code == code
    assert farm.journal.read_bytes() == before
    assert {path.name for path in farm.spec.parent.iterdir()} == {"spec.yaml", "journal.csv"}


def test_no_output_takes_the_place_of_a_journal_that_does_not_exist_yet(farm_with):
    farm = farm_with()
    assert "is an input" in farm.cli("plan", farm.spec, "--also", farm.journal).err
    assert not farm.journal.exists()


@pytest.mark.parametrize("options", [[], ["--preset", "onshore"]])
def test_init_names_a_journal(cli, tmp_path, options):
    cli("init", tmp_path / "farm.yaml", *options)
    result = wmplan.record(wmplan.load_spec(tmp_path / "farm.yaml"), "failure", "T01/gearbox")
    assert result.to_dict()["recorded"][0]["turbine"] == "T01"
    assert (tmp_path / "farm-journal.csv").exists()
