"""What a register and a log hold, as far as a first spec needs it."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from wmplan.errors import InputError, listing
from wmplan.inputs.records.days import read_days
from wmplan.inputs.records.log import read_log
from wmplan.inputs.records.names import TurbineNames, spelt_alike
from wmplan.inputs.records.parts import MAIN_PARTS, OTHER_PARTS
from wmplan.inputs.records.power import OF_RATED_POWER, read_rated_powers, usual_power
from wmplan.inputs.records.register import Registered, read_register
from wmplan.inputs.records.register_columns import OF_FARMS
from wmplan.inputs.records.turbine_rows import require_our_column, turbines_of
from wmplan.inputs.starter.sizes import FirstType, Make, first_types
from wmplan.inputs.tables import UNSURE, Table
from wmplan.inputs.tables.options import NO_COLUMN

Meanings = dict[str, dict[str, str | None]]  # by our column and its word; None: the user is to say


@dataclass(frozen=True)
class RegisterSurvey:
    """A register's turbines, with their types and farms."""

    turbines: list[Registered]
    types: dict[str, FirstType]
    farms: Counter[str | None]
    rated_power: float | None  # the usual one, in MW
    values: Meanings


@dataclass(frozen=True)
class LogSurvey:
    """When a log begins, and what its words mean."""

    since: date | None
    values: Meanings


def survey_register(table: Table) -> RegisterSurvey:
    """Read a register. Raises InputError if its rows may be farms."""
    # A turbine is planned only for a while, so the word must not stand as settled for good.
    statuses = {
        word: each for word, each in _meanings(table, "status").items() if each != "planned"
    }
    turbines = read_register(table, OF_FARMS, OF_RATED_POWER)
    table.raise_faults()
    _require_turbines(table)
    powers = read_rated_powers(table, turbines)
    makes = [Make(each.models[-1] if each.models else "", powers[each.row]) for each in turbines]
    farms = spelt_alike([each.farm or "" for each in turbines])
    return RegisterSurvey(
        turbines=turbines,
        types=first_types(makes),
        farms=Counter(name or None for name in farms),
        rated_power=usual_power([make.rated_power for make in makes]),
        values=_with_stated(table, {"status": statuses}),
    )


def survey_log(table: Table, register: RegisterSurvey) -> LogSurvey:
    """Read a log. Its words are taken before any row is skipped, so that all of them are listed."""
    turbines = TurbineNames((each.farm, each.id) for each in register.turbines)
    ids = zip(table.texts("turbine"), turbines_of(table, turbines), strict=True)
    is_known = {id: position is not None for id, position in ids if id}
    unknown = [id for id in is_known if not is_known[id]]
    if unknown and not any(is_known.values()):
        require_our_column(table, turbines)
        raise InputError(
            f"{table.name}: none of its turbines ({listing(unknown, 4)}) is in the register; name "
            "the register's column that holds them with --column id=..., or give each its id with "
            f"{table.options.how_to_map('turbine', unknown[0])}"
        )
    values: Meanings = {
        "component": _components(table),
        "kind": _meanings(table, "kind"),
        "status": _meanings(table, "status"),
        "turbine": dict.fromkeys(unknown),
    }
    days = list(filter(None, read_days(table, "date", allow_missing=True)))
    table.faults.clear()  # a row that is skipped need not have a date
    read_log(table, turbines)
    table.raise_faults()
    return LogSurvey(date(min(days).year, 1, 1) if days else None, _with_stated(table, values))


def unsettled_words(values: Meanings) -> list[str]:
    """Return the words whose meaning the user is to say."""
    meanings = (each for own in values.values() for each in own.items())
    return [word for word, meaning in meanings if meaning in (None, UNSURE)]


def _require_turbines(table: Table) -> None:
    if header := table.unsettled.get("turbine_count"):
        how = table.options.how
        raise InputError(
            f"{table.name}: by its column {header!r}, each row is a farm; plan that many turbines "
            f"with {how('columns', 'turbine_count', header)}, or if each row is one turbine, say "
            f"{how('columns', 'turbine_count', NO_COLUMN)}"
        )


def _components(table: Table) -> dict[str, str | None]:
    """A known other part needs no key, and `skip` would hide what its rows say of ours."""
    words = (word for word in dict.fromkeys(table.texts("component")) if word)
    return {
        word: MAIN_PARTS.meaning_of(word) or UNSURE
        for word in words
        if not OTHER_PARTS.meaning_of(word)
    }


def _meanings(table: Table, column: str) -> dict[str, str | None]:
    rows = zip(table.texts(column), table.meanings(column), strict=True)
    return {word: meaning for word, meaning in rows if word}


def _with_stated(table: Table, values: Meanings) -> Meanings:
    """Add what the user has said, and leave out the columns with no words."""
    for column, stated in table.options.values.items():
        values[column] = values.get(column, {}) | dict(stated)
    return {column: own for column, own in values.items() if own}
