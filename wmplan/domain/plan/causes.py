"""Why a plan has changed: the events of the history that an earlier plan did not know."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from wmplan.domain.fleet import Fleet
from wmplan.domain.history.done import is_new_replacement
from wmplan.domain.history.events import (
    Failed,
    Inspected,
    InstallationStated,
    Measured,
    PartEvent,
    Replaced,
)
from wmplan.domain.plan.stored import StoredPlan, StoredTurbine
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


@dataclass(frozen=True)
class Cause:
    """One reason for a change."""

    kind: CauseKind
    component: str = ""
    turbine: str | None = None  # where it happened, if that is not the changed turbine itself


def news_of(turbine: Turbine, known: StoredTurbine | None, since: date) -> list[Cause]:
    """Return the turbine's events in force that a plan of that day did not know, as causes."""
    knew_failed = known.failed if known else []
    knew_evidence = list(known.remaining_life) if known else []
    failures = sorted(turbine.in_force.of(Failed), key=lambda event: event.component)
    causes = [
        Cause(CauseKind.FAILURE, failure.component)
        for failure in failures
        if failure.component not in knew_failed
    ]
    accounted_for = {failure.component for failure in failures}
    replacements = []
    for event in turbine.in_force.of(PartEvent):
        name = event.component
        match event:
            case Inspected():
                accounted_for.add(name)
                if name not in knew_evidence or event.day > since:
                    causes.append(Cause(CauseKind.FINDING, name))
            case Measured():
                accounted_for.add(name)
                if name not in knew_evidence:
                    causes.append(Cause(CauseKind.SIGNAL, name))
            case Replaced() | InstallationStated():
                if is_new_replacement(turbine.last_replaced[name], _last_known(name, known), since):
                    accounted_for.add(name)
                    replacements.append(Cause(CauseKind.REPLACEMENT, name))
    withdrawn = [name for name in knew_evidence if name not in accounted_for]
    causes += [Cause(CauseKind.WITHDRAWN_FINDING, name) for name in withdrawn]
    return causes + replacements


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
