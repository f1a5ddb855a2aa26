"""The failures and findings that are given for one run, as `--failed` and `--finding`."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from wmplan.domain.history.events import LAST_ROW, Failed, Inspected, PartEvent
from wmplan.domain.history.fold import with_events
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.inputs.spec.findings import require_forwards
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.spec.values import parse_range

_Reported = tuple[str, PartEvent]  # with its turbine's id
_EXPECTED = 'expected TURBINE/PART=RANGE, as in "T07/gearbox=3 to 9 months"'


def with_reported(spec: Spec, *, failed: Iterable[str] = (), findings: Iterable[str] = ()) -> Spec:
    """Return the spec after these events of its planning date. Raises InputError for a bad one.

    A failure is written `[TURBINE/]COMPONENT`, and a finding `[TURBINE/]COMPONENT=RANGE`.
    """
    failed = _listed(failed)
    findings = _listed(findings)
    if not (failed or findings):
        return spec
    reader = _Reader(spec)
    reported = _read_all("--failed", failed, reader.failure)
    reported += _read_all("--finding", findings, reader.finding)
    by_turbine: dict[str, list[PartEvent]] = defaultdict(list)
    for id, event in reported:
        by_turbine[id].append(event)
    return with_events(spec, by_turbine)


class _Reader:
    """Reads one option's text as an event. Each method raises ValueError with the mend."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._targets = Targets(spec.turbines)

    def failure(self, text: str) -> _Reported:
        id, component = self._part(text)
        return id, Failed(self._spec.calendar.as_of, component, row=LAST_ROW)

    def finding(self, text: str) -> _Reported:
        calendar = self._spec.calendar
        target, _, written_range = text.rpartition("=")
        id, component = self._part(target)
        fails_in = parse_range(written_range)
        require_forwards(fails_in, calendar.period)
        return id, Inspected(calendar.as_of, component, fails_in, row=LAST_ROW)

    def _part(self, text: str) -> tuple[str, str]:
        if not text:
            raise ValueError(_EXPECTED)
        row, part = self._targets.both(text.strip())
        turbine = self._spec.turbines[row]
        return turbine.id, turbine.design.names[part]


def _listed(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _read_all(option: str, texts: list[str], read: Callable[[str], _Reported]) -> list[_Reported]:
    reported = []
    faults = []
    for text in texts:
        try:
            reported.append(read(text))
        except ValueError as error:
            faults.append(f"{option} {text}: {error}")
    if faults:
        raise InputError(*faults)
    return reported
