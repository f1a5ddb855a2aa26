"""The dates and stamps in calendars, read as the text that a calendar program gets."""

import re
from datetime import UTC, datetime

import pytest
from cases import lasting
from support import keys

# Only a visit in period 9 avoids a failure.
ONE_VISIT = keys(lasting(10), life=18, name="Ridge")
CREW = {
    "farms": {"north": {"visit_cost": 7, "revenue": 50}},
    "crew": {"horizon": 12, "late_cost": 1000},
}


@pytest.fixture
def event(cli, write):
    def only_event(command, spec):
        result = cli(*command.split(), write(spec), "--format", "ics")
        (body,) = re.findall(r"BEGIN:VEVENT(.*?)END:VEVENT", result.out, re.S)
        return dict(re.findall(r"^([A-Z]+)[^:\r\n]*:([^\r\n]*)", body, re.M))

    return only_event


@pytest.mark.parametrize(
    ("period", "start", "end"),
    [("month", "20270901", "20271001"), ("week", "20270226", "20270305")],
)
@pytest.mark.parametrize(
    # PMSPIC plans up to one period past the end of life.
    ("command", "more"),
    [("plan", {}), ("pmspic", {"life": 17}), ("farm plan", CREW)],
)
def test_an_event_ends_on_the_day_after_its_period(event, command, more, period, start, end):
    visit = event(command, ONE_VISIT | more | {"period": period})
    assert (visit["DTSTART"], visit["DTEND"]) == (start, end)


def test_the_stamp_and_the_sequence_tell_when_it_was_written(event):
    """Calendars already imported hold minutes since 2020, and a later one must outrank them."""
    before = datetime.now(UTC).replace(microsecond=0)
    visit = event("plan", ONE_VISIT)
    stamp = datetime.strptime(visit["DTSTAMP"], "%Y%m%dT%H%M%SZ").replace(tzinfo=UTC)
    assert before <= stamp <= datetime.now(UTC)
    assert (
        int(visit["SEQUENCE"]) == (stamp - datetime(2020, 1, 1, tzinfo=UTC)).total_seconds() // 60
    )
