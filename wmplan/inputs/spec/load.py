"""A spec file, and the files that it names, as domain objects."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path

from wmplan import limits
from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.design import build_design
from wmplan.inputs.spec.document import read_document
from wmplan.inputs.spec.doubts import doubts_of_lives, doubts_of_price
from wmplan.inputs.spec.farms import at_their_farms, build_crew, build_farms
from wmplan.inputs.spec.fleet import build_fleet
from wmplan.inputs.spec.signals import with_signals
from wmplan.inputs.spec.site import build_site
from wmplan.inputs.spec.validation import validate
from wmplan.inputs.spec.values import parse_date

_LONGEST_LIFE = Duration(3000, "year")  # NextPM looks twice as far, and dates end in 9999


def load_spec(
    path: str | Path, *, as_of: date | str | None = None, settings: Iterable[str] = ()
) -> Spec:
    """Read a spec for a planning date, with `KEY=VALUE` settings laid over it."""
    document = read_document(Path(path), settings)
    section = validate(document)
    period = section.period
    calendar = Calendar(period, date_option("--as-of", as_of) or section.as_of or date.today())
    context = Context(document, section, calendar)

    life = period.whole(section.life)
    place = document.place(("life",))
    limits.PERIODS.check(life, place, "use a longer period or a shorter life")
    if not 1 <= life <= period.whole(_LONGEST_LIFE):
        raise InputError(f"{place}: {life} periods is past the limit of 1 period to 3,000 years")
    site = design = None
    if section.site:
        with context.gathering_faults():
            site = build_site(context, ("site",), section.site)
    with context.gathering_faults():
        design = build_design(document, section, period, site)
    if design is None:
        raise InputError(*document.faults)
    in_whole_year = build_design(document, section, replace(period, whole_year=True), site)
    design = replace(design, in_whole_year=in_whole_year)
    turbines = at_their_farms(context, build_fleet(context, design, life))
    farms = build_farms(context, site)
    crew = build_crew(context) if farms else None
    if section.crew and not farms:
        document.fault(("crew",), "a crew needs farms to serve; add `farms`, or drop this")
    if section.signals and turbines:
        with context.gathering_faults():
            turbines = with_signals(context, section.signals, design, turbines)
    if document.faults:
        raise InputError(*dict.fromkeys(document.faults))

    return Spec(
        name=section.name or document.path.stem,
        currency=section.currency,
        calendar=calendar,
        life=life,
        order_time=section.lead_time,
        identity=section.name or str(document.path.resolve()),
        discount_rate=section.discount_rate,
        design=design,
        turbines=turbines,
        files=(document.path, *context.files),
        states_waiting_cost=section.waiting_cost is not None,
        sources=tuple(context.sources),
        warnings=(
            *dict.fromkeys(document.warnings),
            *doubts_of_lives(design, turbines),
            *doubts_of_price(context, site),
        ),
        site=site,
        farms=farms,
        crew=crew,
    )


def date_option(option: str, value: date | str | None) -> date | None:
    if value is None:
        return None
    try:
        return date.today() if value == "today" else parse_date(str(value))
    except ValueError as error:
        raise InputError(f"{option}: {error}; `today` works too") from None
