"""`init`: a first spec from the user's register and log, and a preset."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from wmplan import limits
from wmplan.api.observed_lives import divided_options
from wmplan.errors import InputError, listing
from wmplan.inputs.records.log import LOG
from wmplan.inputs.records.register import REGISTER
from wmplan.inputs.spec.document import Document, parse_document
from wmplan.inputs.spec.load import build_spec
from wmplan.inputs.starter import writing
from wmplan.inputs.starter.naming import journal_name, spec_name
from wmplan.inputs.starter.presets import load_preset
from wmplan.inputs.starter.survey import RegisterSurvey, survey_log, survey_register
from wmplan.inputs.tables import TableOptions, read_table

_LARGEST_UNNAMED_FARM, _MOST_FARMS = 200, 30


@dataclass(frozen=True)
class FirstSpec:
    """A spec's text, with what to tell the user about it."""

    text: str
    summary: list[str]
    warnings: tuple[str, ...]


def first_spec(
    path: Path, register: Path | None, log: Path | None, preset_name: str, options: TableOptions
) -> FirstSpec:
    """The text for `path`, once it is known to load."""
    if log and not register:
        raise InputError(f"--log {log} needs its turbines; add --register FILE")
    preset, summary = load_preset(preset_name), []
    lines = [
        f"\nturbines: [{{id: T01, commissioned: {date.today().year - 8}-01-01}}]  # an example"
    ]
    name = spec_name(path)
    if register:
        of_log, of_register = divided_options(options) if log else (options, options)
        table = read_table(register, REGISTER, of_register)
        fleet = survey_register(table)
        name = spec_name(path, fleet.turbines, fleet.farms)
        has_campaigns = _shares_a_vessel(fleet)
        preset = preset.sized(fleet.rated_power or preset.rated_power)
        preset = preset if has_campaigns else preset.without_sharing()
        lines = [
            *writing.types_and_farms(fleet, preset, has_campaigns=has_campaigns),
            *writing.table("turbines", register, table, path.parent),
        ]
        summary += _about_the_fleet(fleet, preset.rated_power, has_campaigns=has_campaigns)
    if register and log:
        table = read_table(log, LOG, of_log)
        records = survey_log(table, fleet)
        lines += [
            *writing.table("replacements", log, table, path.parent),
            *writing.log_words(records),
        ]
        if records.unplaced:
            summary.append(f"Settle the log's words marked TO SETTLE: {listing(records.unplaced)}.")
    head = [*writing.head(name, preset, journal_name(path)), *writing.figures(preset)]
    text = "\n".join([*head, *lines, *writing.record_of(preset)]) + "\n"
    spec = build_spec(parse_document(text, Document(path)))
    summary.append(
        f"Its figures are the {preset.name} preset's, in {preset.currency}. Put in your own, first "
        f"for {', '.join(preset.by_priority[:5])}."
    )
    return FirstSpec(text, summary, spec.warnings)


def _shares_a_vessel(fleet: RegisterSurvey) -> bool:
    """A whole country's register does not."""
    return (
        fleet.farms[None] <= _LARGEST_UNNAMED_FARM
        and len(fleet.farms) <= _MOST_FARMS
        and max(fleet.farms.values()) <= limits.CAMPAIGN_TURBINES.most
    )


def _about_the_fleet(
    fleet: RegisterSurvey, rated_power: float, *, has_campaigns: bool
) -> list[str]:
    lines = [f"Turbines: {len(fleet.turbines):,}. Types: {listing(list(fleet.types), 4) or 'one'}."]
    if not fleet.rated_power:
        lines.append(
            f"The register gives no rated power, so the figures are for {rated_power:g} MW; "
            "--column rated_power=... names its column."
        )
    if not has_campaigns:
        lines.append(
            "These turbines are too many to share one crane or vessel, so each visit pays for its "
            "own. For campaigns, name the farms with --column farm=..., or keep some with --where."
        )
    return lines
