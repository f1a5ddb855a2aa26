"""`init`: a first spec from the user's register and log, and a preset."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from wmplan import limits
from wmplan.api.file_options import FileOptions
from wmplan.errors import InputError, listing
from wmplan.inputs.records.log import LOG
from wmplan.inputs.records.register import REGISTER
from wmplan.inputs.spec.document import Document, parse_document
from wmplan.inputs.spec.load import build_spec
from wmplan.inputs.starter import writing
from wmplan.inputs.starter.naming import journal_name, spec_name
from wmplan.inputs.starter.presets import Preset, load_preset
from wmplan.inputs.starter.reading import reading
from wmplan.inputs.starter.survey import (
    RegisterSurvey,
    survey_log,
    survey_register,
    unsettled_words,
)
from wmplan.inputs.tables import Table, TableOptions, read_table
from wmplan.inputs.tables.header import MissingColumnsError

_LARGEST_UNNAMED_FARM, _MOST_FARMS = 200, 30


@dataclass(frozen=True)
class FirstSpec:
    """A spec's text, with what to tell the user about it."""

    text: str
    summary: list[str]
    warnings: tuple[str, ...]


def first_spec(
    path: Path, register: Path | None, log: Path | None, preset_name: str, options: FileOptions
) -> FirstSpec:
    """Return the text for `path`, once it is known to load."""
    if log and not register:
        raise InputError(f"--log {log} needs its turbines; add --register FILE")
    preset = load_preset(preset_name)
    if register:
        fleet = _from_files(path, register, log, preset, options)
    else:
        example = f"[{{id: T01, commissioned: {date.today().year - 8}-01-01}}]  # an example"
        fleet = _Fleet(spec_name(path), preset, [f"\nturbines: {example}"])
    preset = fleet.preset
    head = [*writing.head(fleet.name, preset, journal_name(path)), *writing.figures(preset)]
    text = "\n".join([*head, *fleet.lines, *writing.record_of(preset)]) + "\n"
    spec = build_spec(parse_document(text, Document(path)))
    about_the_preset = (
        f"Its figures are the {preset.name} preset's, in {preset.currency}. Put in your own, first "
        f"for {', '.join(preset.by_priority[:5])}."
    )
    return FirstSpec(text, [*fleet.summary, about_the_preset], spec.warnings)


@dataclass
class _Fleet:
    """The part of a first spec that is about its turbines."""

    name: str
    preset: Preset  # at their size
    lines: list[str]
    summary: list[str] = field(default_factory=list)


def _from_files(
    path: Path, register: Path, log: Path | None, preset: Preset, options: FileOptions
) -> _Fleet:
    of_log, of_register = options.of_log_and_register()
    # All of a first spec's money rests on the rated power, so that must be computed too.
    columns = [replace(column, may_be_uncomputed=False) for column in REGISTER]
    table = read_table(register, columns, of_register if log else options.of_a_lone_register())
    survey = survey_register(table)
    has_campaigns = _shares_a_vessel(survey)
    preset = preset.sized(survey.rated_power or preset.rated_power)
    preset = preset if has_campaigns else preset.without_sharing()
    fleet = _Fleet(
        name=spec_name(path, survey.turbines, survey.farms),
        preset=preset,
        lines=list(writing.types_and_farms(survey, preset, has_campaigns=has_campaigns)),
        summary=_about_the_fleet(survey, preset.rated_power, has_campaigns=has_campaigns),
    )
    fleet.lines += reading("turbines", register, table, path.parent, survey.values)
    words = unsettled_words(survey.values)
    if log:
        table = _log_table(log, of_log, is_the_registers_file=log == register)
        records = survey_log(table, survey)
        fleet.lines += reading(
            "replacements", log, table, path.parent, records.values, records.since
        )
        words += unsettled_words(records.values)
    if words:
        fleet.summary.append(f"Settle the words marked TO SETTLE: {listing(words)}.")
    return fleet


def _log_table(path: Path, options: TableOptions, *, is_the_registers_file: bool) -> Table:
    try:
        return read_table(path, LOG, options)
    except MissingColumnsError as error:
        if not (is_the_registers_file and options.sheet):
            raise
        hint = "--sheet chooses the log's sheet, and --register-sheet the register's"
        raise InputError(*error.faults, hint) from None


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
