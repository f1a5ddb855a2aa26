"""A report's visits as an iCalendar file (RFC 5545)."""

import json
import uuid
from datetime import UTC, datetime, timedelta
from typing import TextIO

from icalendar import Calendar, Event, Timezone, TimezoneStandard

from wmplan import __version__
from wmplan.report.model import Report
from wmplan.report.wording import inert

_NAMESPACE = uuid.UUID("6f1c1d0e-8a53-4c0b-9d55-77e0a3b1c9f2")
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def write_calendar(report: Report, stream: TextIO) -> None:
    now, name = datetime.now(UTC), report.spec.identity if report.spec else ""
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//wmplan//wmplan {__version__}//EN")
    for visit in report.visits() if report.visits else ():
        event = Event()
        # The id holds no date, so a later plan moves the event and does not double it.
        event.add(
            "uid", str(uuid.uuid5(_NAMESPACE, json.dumps([name, report.command, *visit.key])))
        )
        event.add("dtstamp", now)
        event.add("sequence", max(0, (now - _EPOCH) // timedelta(minutes=1)))  # the newest wins
        event.add("dtstart", visit.first_day)
        event.add("dtend", visit.last_day + timedelta(days=1))  # the end is exclusive
        event.add("summary", inert(visit.summary))
        event.add("description", inert(visit.description))
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    if not calendar.subcomponents:
        calendar.add_component(_universal_time())
    stream.write(calendar.to_ical().decode())


def _universal_time() -> Timezone:
    """A calendar must hold some component, and a time zone shows as nothing."""
    standard = TimezoneStandard()
    standard.add("dtstart", datetime(1970, 1, 1))
    standard.add("tzoffsetfrom", timedelta(0))
    standard.add("tzoffsetto", timedelta(0))
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(standard)
    return zone
