"""Why a plan has changed: the events of the history that an earlier plan did not know."""

from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto

from wmplan.domain.fleet import Fleet
from wmplan.domain.history.done import is_new_replacement
from wmplan.domain.history.events import (
    Failed,
    Inspected,
    Measured,
)
from wmplan.domain.plan.stored import StoredAlarm, StoredPlan, StoredTurbine
from wmplan.domain.turbine import Turbine

_SHIFTED_LIFE = 0.05  # of a learned scale


class CauseKind(Enum):
    """What has happened since the earlier plan."""

    FAILURE = auto()
    FINDING = auto()
    SIGNAL = auto()
    WITHDRAWN_FINDING = auto()
    REPLACEMENT = auto()
    LEARNED_LIFETIME = auto()
    OUT_OF_SERVICE = auto()
    NOT_LOGGED_AS_DONE = auto()
    NOT_BOOKED_IN_TIME = auto()
    WITHDRAWN_FAILURE = auto()
    BOOKING = auto()
    CANCELLATION = auto()
    DAY_HAS_PASSED = auto()
    FOLLOWS_ITS_CAMPAIGN = auto()
    TIME_TO_BOOK = auto()
    NO_EVENT = auto()


@dataclass(frozen=True)
class Cause:
    """One reason for a change."""

    kind: CauseKind
    component: str = ""
    turbine: str | None = None  # where it happened, for a campaign's change


def stored_alarm(id: str, alarm: Failed | Inspected) -> StoredAlarm:
    """Return a turbine's open failure or finding as a plan keeps it."""
    fails_in = " to ".join(map(str, alarm.fails_in)) if isinstance(alarm, Inspected) else None
    day = alarm.day if alarm.is_dated else None
    return StoredAlarm(id=id, component=alarm.component, date=day, fails_in=fails_in)


class Knowledge:
    """What an earlier plan knew of each turbine's history."""

    def __init__(self, earlier: StoredPlan, today: date) -> None:
        self.turbines = {turbine.id: turbine for turbine in earlier.all_turbines}
        self._since = earlier.as_of
        self._today = today
        self._alarms = None if earlier.alarms is None else set(earlier.alarms)

    def news_of(self, turbine: Turbine) -> list[Cause]:
        """Return what has happened to a turbine since, the most pressing first."""
        known = self.turbines.get(turbine.id)
        knew_failed = known.failed if known else []
        knew_evidence = list(known.remaining_life) if known else []
        alarms = [alarm for alarm in turbine.alarms if self._is_new(turbine.id, alarm)]
        failures = sorted(alarm.component for alarm in alarms if isinstance(alarm, Failed))
        findings = [alarm.component for alarm in alarms if isinstance(alarm, Inspected)]
        measured = [readings.component for readings in turbine.in_force.of(Measured)]
        replaced = [
            name
            for name, day in turbine.last_replaced.items()
            if is_new_replacement(day, _last_known(name, known), self._since)
        ]
        failed = {failure.component for failure in turbine.in_force.of(Failed)}
        watched = {alarm.component for alarm in turbine.alarms}.union(measured)
        by_kind = {
            CauseKind.FAILURE: failures,
            CauseKind.FINDING: findings,
            CauseKind.SIGNAL: [
                name for name in measured if name not in (*knew_evidence, *turbine.unconfirmed)
            ],
            CauseKind.WITHDRAWN_FAILURE: [
                name for name in knew_failed if name not in (*failed, *replaced)
            ],
            CauseKind.WITHDRAWN_FINDING: [
                name for name in knew_evidence if name not in (*watched, *replaced)
            ],
            CauseKind.REPLACEMENT: replaced,
        }
        return [Cause(kind, name) for kind, names in by_kind.items() for name in names]

    def _is_new(self, id: str, alarm: Failed | Inspected) -> bool:
        if self._alarms is None:
            return self._seems_new(self.turbines.get(id), alarm)
        stored = stored_alarm(id, alarm)
        if stored in self._alarms:
            return False
        # One that is given anew for each run takes that run's date.
        follows_the_run = alarm.day == self._today and not alarm.is_in_the_journal
        return not (follows_the_run and replace(stored, date=self._since) in self._alarms)

    def _seems_new(self, known: StoredTurbine | None, alarm: Failed | Inspected) -> bool:
        """Tell it by a plan that kept no alarms, but only the parts that had any."""
        if known is None:
            return True
        if isinstance(alarm, Failed):
            return alarm.component not in known.failed
        return alarm.component not in known.remaining_life or alarm.day > self._since


def relearned(fleet: Fleet, earlier: StoredPlan) -> list[Cause]:
    """Return the learned lifetimes that have another count of failures, or have shifted."""
    known = {life.component: life for life in earlier.learned if life.scale_years}
    causes = []
    for name, learned in fleet.learned.items():
        if before := known.get(name):
            shift = abs(learned.lifetime.scale / before.scale_years - 1)
            if learned.failures != before.failures or shift > _SHIFTED_LIFE:
                causes.append(Cause(CauseKind.LEARNED_LIFETIME, name))
    return causes


def _last_known(name: str, known: StoredTurbine | None) -> date | None:
    """Return a component's last replacement by the earlier plan, if that kept such a record."""
    if known is None or known.last_replaced is None:
        return None
    return known.last_replaced.get(name, date.min)
