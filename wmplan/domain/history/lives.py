"""The lives of one component that a turbine's history shows, for learning its lifetime."""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum, auto
from typing import NamedTuple

from wmplan.domain.calendar import Period
from wmplan.domain.history.events import (
    AgeStated,
    Commissioned,
    Decommissioned,
    History,
    InstallationStated,
    Replaced,
    StatusStated,
)
from wmplan.domain.history.failures import open_failure
from wmplan.domain.history.settled import settled

_ONE_JOB_DAYS = 7  # rows this close are one job, unless the user says that each order is a job
_ONE_ORDER_DAYS = 180


class ObservedLife(NamedTuple):
    """One part's life as far as it was watched. Ages are in days."""

    last_age: int
    has_failed: bool
    first_age: int  # above 0 where the records begin after its installation


class NoJob(Enum):
    """Why a logged replacement does not end a life."""

    AFTER_THE_RECORDS = auto()
    PART_WAS_NEW = auto()
    SAME_ORDER = auto()
    SAME_JOB = auto()


@dataclass(frozen=True)
class SetAside:
    """A logged replacement that ends no life."""

    replacement: Replaced
    why: NoJob
    until: date  # the end of the records
    previous: Replaced | None  # the row before it


class Watch(NamedTuple):
    """One component of one turbine, and the time for which its records run."""

    installed: date | None  # of the first part
    since: date | None
    until: date
    replacements: list[Replaced]
    ends_in_failure: bool  # of the last part, at `until`

    def lives(self) -> tuple[list[ObservedLife], list[SetAside]]:
        """Return its lives, and the rows that end none. A life of unknown start is left out."""
        jobs, set_aside = self._jobs()
        # Each life's last day, whether it failed then, and the first day of the next.
        ends = [(job.failed_on or job.day, job.is_corrective, job.day) for job in jobs]
        ends.append((self.until, self.ends_in_failure, self.until))
        lives = []
        installed = self.installed
        for end, has_failed, renewed in ends:
            is_recorded = self.since is None or end >= self.since
            if installed and end > installed and is_recorded:
                first_age = max(0, ((self.since or installed) - installed).days)
                lives.append(ObservedLife((end - installed).days, has_failed, first_age))
            installed = renewed
        return lives, set_aside

    def _jobs(self) -> tuple[list[Replaced], list[SetAside]]:
        """Return the first row of each job, and the other rows."""
        jobs: list[Replaced] = []
        set_aside = []
        previous = None
        for row in sorted(self.replacements, key=lambda row: (row.day, not row.is_corrective)):
            installed = jobs[-1].day if jobs else self.installed
            if why := self._why_no_job(row, previous, installed):
                set_aside.append(SetAside(row, why, self.until, previous))
            else:
                jobs.append(row)
            previous = row
        return jobs, set_aside

    def _why_no_job(
        self, row: Replaced, previous: Replaced | None, installed: date | None
    ) -> NoJob | None:
        if row.day > self.until:
            return NoJob.AFTER_THE_RECORDS
        if row.day == installed:
            return NoJob.PART_WAS_NEW
        if previous is None or row.failed_on:
            return None
        days = (row.day - previous.day).days
        if row.order and row.order == previous.order and days <= _ONE_ORDER_DAYS:
            return NoJob.SAME_ORDER
        if days <= _ONE_JOB_DAYS and not row.order_is_a_job:
            return NoJob.SAME_JOB
        return None


def watch_of(
    history: History, component: str, since: date | None, until: date, period: Period | None = None
) -> Watch | None:
    """Return what a turbine's history shows of a component, in records that run between two days.

    Give it only the history that is known on the day of learning. A turbine that is not built, or
    that went on a day that is not known, shows nothing. `period` is needed where the history states
    an age.
    """
    end = history.latest(Decommissioned)
    if history.latest(StatusStated) and not end:
        return None
    if end:
        until = min(until, end.day)
    of_part = settled(history.of_component(component))
    if not of_part.events:  # as for most parts, the original is still in place
        return Watch(_known_commissioning(history), since, until, [], ends_in_failure=False)
    failure = open_failure(of_part, until)
    if failure:
        until = min(until, failure.day)
    installed = _stated_installation(of_part, period) or _known_commissioning(history)
    return Watch(installed, since, until, of_part.of(Replaced), failure is not None)


def _stated_installation(history: History, period: Period | None) -> date | None:
    """Return when the spec says that a part was installed, unless the log had begun by then."""
    statement = history.latest(AgeStated) or history.latest(InstallationStated)
    if statement is None:
        return None
    if any(replacement.day <= statement.day for replacement in history.of(Replaced)):
        return None
    if isinstance(statement, InstallationStated):
        return statement.installed
    assert period
    days = round(period.count(statement.age) * period.length_days)
    return statement.day - timedelta(min(days, statement.day.toordinal() - 1))


def _known_commissioning(history: History) -> date | None:
    commissioning = history.latest(Commissioned)
    if commissioning is None or commissioning.is_assumed:
        return None
    return commissioning.day
