"""A spec file, and the files that it names, as domain objects."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from wmplan import limits
from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Design, Turbine
from wmplan.errors import InputError, listing
from wmplan.inputs.context import Context
from wmplan.inputs.design import build_design
from wmplan.inputs.document import read_document
from wmplan.inputs.fleet import build_fleet
from wmplan.inputs.validation import validate
from wmplan.inputs.values import parse_date

_LONGEST_LIFE = Duration(3000, "year")  # NextPM looks twice as far, and dates end in 9999
_COARSE_BELOW = 4  # periods in a mean life
_IMPLAUSIBLE_SURVIVAL = 1e-6


def load_spec(
    path: str | Path, *, as_of: date | str | None = None, settings: Iterable[str] = ()
) -> Spec:
    """Read a spec for a planning date, with `KEY=VALUE` settings laid over it."""
    document = read_document(Path(path), settings)
    section = validate(document)
    period = section.period
    calendar = Calendar(period, _planning_date(as_of) or section.as_of or date.today())
    context = Context(document, section, calendar)

    life = period.whole(section.life)
    place = document.place(("life",))
    limits.PERIODS.check(life, place, "use a longer period or a shorter life")
    if not 1 <= life <= period.whole(_LONGEST_LIFE):
        raise InputError(f"{place}: {life} periods is past the limit of 1 period to 3,000 years")
    design = build_design(document, section, period)
    turbines = build_fleet(context, life)
    if document.faults:
        raise InputError(*document.faults)

    return Spec(
        name=section.name or document.path.stem,
        currency=section.currency,
        calendar=calendar,
        life=life,
        lead_time=min(period.whole(section.lead_time), life),
        discount_rate=section.discount_rate,
        design=design,
        standing_design=build_design(document, section, replace(period, whole_year=True)),
        turbines=turbines,
        states_waiting_cost=section.waiting_cost is not None,
        sources=tuple(context.sources),
        warnings=(*document.warnings, *_doubts(design, turbines)),
    )


def _planning_date(as_of: date | str | None) -> date | None:
    if as_of is None:
        return None
    try:
        return date.today() if as_of == "today" else parse_date(str(as_of))
    except ValueError as error:
        raise InputError(f"--as-of: {error}; `today` works too") from None


def _doubts(design: Design, turbines: tuple[Turbine, ...]) -> Iterable[str]:
    """Warnings about input that is valid but probably not meant."""
    running = [turbine for turbine in turbines if turbine.service == "in service"]
    for index, part in enumerate(design.components):
        if part.lifetime.mean < _COARSE_BELOW:
            yield (
                f"{part.name} lasts only {part.lifetime.mean:.2g} periods on average, so the "
                "period is too coarse; use a shorter one, or check the lifetime's unit"
            )
        ages = np.array([turbine.ages[index] for turbine in running])
        if len(old := np.flatnonzero(ages > part.lifetime.age_at(_IMPLAUSIBLE_SURVIVAL))):
            yield (
                f"{part.name} is far older than such parts get on "
                f"{listing([running[row].id for row in old], 4)}: replacement history is probably "
                "missing; give `replacements` or `ages`"
            )
