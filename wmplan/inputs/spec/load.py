"""A spec file, and the files that it names, as domain objects."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from wmplan import limits
from wmplan.domain.calendar import Calendar
from wmplan.domain.history.fold import fleet_on
from wmplan.domain.service import Service
from wmplan.domain.spec import PresetInUse, Spec
from wmplan.errors import InputError
from wmplan.files import paths_among
from wmplan.inputs.spec.campaign import build_campaigns
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.design import Designs
from wmplan.inputs.spec.document import Document, Settings, document_from
from wmplan.inputs.spec.doubts import doubts_of_bare_lives, doubts_of_lives, doubts_of_price
from wmplan.inputs.spec.farms import build_crew, build_farms, has_crew
from wmplan.inputs.spec.journal import journal_file
from wmplan.inputs.spec.records import Records
from wmplan.inputs.spec.regions import build_regions
from wmplan.inputs.spec.remarks import tell_remarks
from wmplan.inputs.spec.site import Sites
from wmplan.inputs.spec.types import Types
from wmplan.inputs.spec.validation import validate
from wmplan.inputs.spec.values import parse_date

SpecSource = str | Path | Mapping[str, Any]
SpecLike = Spec | SpecSource


def load_spec(
    path: SpecSource, *, as_of: date | str | None = None, settings: Settings = ()
) -> Spec:
    """Read a spec and the tables that it names. Raises InputError with every fault found.

    `path` is a YAML file, or a mapping of the same keys, in which a DataFrame can stand for any
    file. `as_of` is the planning date, or "today". `settings` override the spec's keys, either as
    `{"lead_time": "3 months"}` or as `["lead_time=3 months"]`.
    """
    return build_spec(document_from(path, settings), as_of)


def as_spec(given: SpecLike) -> Spec:
    return given if isinstance(given, Spec) else load_spec(given)


def build_spec(document: Document, as_of: date | str | None = None) -> Spec:
    section = validate(document)
    period = section.period
    given_day = date_option("--as-of", as_of)
    calendar = Calendar(period, given_day or section.as_of or date.today())
    context = Context(document, section, calendar, is_date_given=given_day is not None)

    sites = Sites(context)
    type_keys = Types(context)
    site = sites.of()
    records = Records(context, type_keys)
    designs = Designs(context, type_keys, sites, records.learned_lifetimes())
    design = designs.of_type(None)
    types = tuple(designs.of_type(name) for name in section.types)
    assets = records.assets(designs)
    farms = build_farms(context, sites)
    crew = build_crew(context) if has_crew(context) else None
    campaigns = build_campaigns(context, sites, assets)
    regions = build_regions(context, sites, assets, campaigns)
    assets, campaigns = records.with_condition_and_bookings(assets, campaigns, regions)
    spec = Spec(
        name=section.name or document.path.stem,
        identity=section.name or str(document.path.resolve()),
        currency=section.currency,
        calendar=calendar,
        life=design.life,
        order_time=section.lead_time,
        discount_rate=section.discount_rate,
        design=design,
        types=types,
        turbines=(),
        files=paths_among([document.path, *context.files]),
        states_waiting_cost=section.waiting_cost is not None,
        sources=tuple(context.sources),
        warnings=(),
        site=site,
        farms=farms,
        crew=crew,
        campaigns=campaigns,
        regions=regions,
        preset=_preset_in_use(context),
        path=document.path,
        journal=journal_file(document, section),
    )
    folded = fleet_on(calendar.as_of, spec, assets)
    spec = folded.fleet
    _require_plausible_ages(spec, document)
    tell_remarks(context, folded.remarks, records.bookings.entries | records.journal.entries)
    if document.faults:
        raise InputError(*dict.fromkeys(document.faults))
    warnings = [*document.warnings, *doubts_of_price(context, site), *doubts_of_bare_lives(context)]
    warnings += [doubt for each in spec.by_type() for doubt in doubts_of_lives(each)]
    return replace(spec, warnings=tuple(dict.fromkeys(warnings)))


def _require_plausible_ages(spec: Spec, document: Document) -> None:
    for turbine in spec.turbines:
        if turbine.service is Service.IN_SERVICE and max(turbine.ages) > limits.PERIODS.most:
            subject = f"{document.path}, the ages of {turbine.id}"
            mend = "check their unit, or use a longer period"
            limits.PERIODS.check(max(turbine.ages), subject, mend)


def _preset_in_use(context: Context) -> PresetInUse | None:
    if not (preset := context.spec.preset):
        return None
    unchanged = [
        key for key, value in preset.figures.items() if context.document.at(key.split(".")) == value
    ]
    return PresetInUse(preset.name, tuple(unchanged)) if unchanged else None


def date_option(option: str, value: date | str | None) -> date | None:
    if value is None:
        return None
    try:
        return date.today() if value == "today" else parse_date(str(value))
    except ValueError as error:
        raise InputError(f"{option}: {error}; `today` works too") from None
