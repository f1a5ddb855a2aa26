"""What a register and a log hold, as far as a first spec needs it."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from statistics import median

from wmplan.errors import InputError, listing
from wmplan.inputs.records.log import is_routine, read_log
from wmplan.inputs.records.names import TurbineNames, spelt_alike
from wmplan.inputs.records.register import Registered, read_register
from wmplan.inputs.tables import UNSURE, Table, fold
from wmplan.inputs.tables.numbers import parse_numbers

_MOST_TYPES = 12  # more models are joined by size, since each type is planned by itself
_SIZE_CLASS = 2.0  # the ratio of rated powers within one
_LARGEST_MW = 40
_PARTS = {
    "gearbox": r"(main)?(gearbox|gbx|gb|getriebe|gear)",
    "generator": r"generator|gen|genr",
    "main_bearing": r"(main|rotor)(shaft)?(bearing|brg|shaft)|hauptlager|mbrg?|mb",
    "blades": r"(rotor)?blades?[abc123]?|rotorblatt",
}


@dataclass(frozen=True)
class TurbineModel:
    """One or more of the register's models, which become a type."""

    names: list[str]
    turbines: int
    rated_power: float | None  # in MW


@dataclass(frozen=True)
class RegisterSurvey:
    turbines: list[Registered]
    types: dict[str, TurbineModel]
    farms: Counter[str | None]
    rated_power: float | None  # the usual one


@dataclass(frozen=True)
class LogSurvey:
    since: date | None
    values: dict[str, dict[str, str | None]]  # by our column; None: the user is to say

    @property
    def unplaced(self) -> list[str]:
        meanings = (each for own in self.values.values() for each in own.items())
        return [word for word, meaning in meanings if meaning in (None, UNSURE)]


def survey_register(table: Table) -> RegisterSurvey:
    turbines = read_register(table)
    table.raise_faults()
    powers, by_model = _rated_powers(table), defaultdict(list)
    spellings: dict[str, str] = {}
    for each in [each for each in turbines if each.models]:
        name = spellings.setdefault(each.models[-1].casefold(), each.models[-1])
        by_model[name].append(powers[each.row])
    types = {name: TurbineModel([name], len(own), _usual(own)) for name, own in by_model.items()}
    farms = Counter(name or None for name in spelt_alike([each.farm or "" for each in turbines]))
    joined = _by_size(types) if len(types) > _MOST_TYPES else types
    return RegisterSurvey(turbines, joined, farms, _usual(powers))


def survey_log(table: Table, register: RegisterSurvey) -> LogSurvey:
    """The words are taken before any row is skipped, so that all of them are listed."""
    turbines = TurbineNames((each.farm, each.id) for each in register.turbines)
    assets = dict.fromkeys(zip(table.texts("turbine"), table.texts("farm"), strict=True))
    unknown = [name for name, farm in assets if name and turbines.find(name, farm) is None]
    if assets and len(unknown) == len(assets):
        settle = table.options.how_to_map("turbine", unknown[0], register.turbines[0].id)
        raise InputError(
            f"{table.name}: none of its turbines ({listing(unknown, 4)}) is in the register; name "
            "the register's column that holds them with --column id=..., or map each, as in "
            f"{settle}"
        )
    values: dict[str, dict[str, str | None]] = {
        "component": {word: _part(word) for word in table.texts("component") if word},
        "kind": _meanings(table, "kind"),
        "status": _meanings(table, "status"),
        "turbine": dict.fromkeys(unknown, UNSURE),
    }
    for column, stated in table.options.values.items():
        values[column] = values.get(column, {}) | dict(stated)
    days = [day for day in table.dates("date", allow_missing=True) if day]
    table.faults.clear()  # a row that is skipped need not have a date
    read_log(table)
    table.raise_faults()
    since = date(min(days).year, 1, 1) if days else None
    return LogSurvey(since, {column: own for column, own in values.items() if own})


def _part(word: str) -> str:
    name = re.sub("assembly|assy|complete|unit", "", fold(word))
    found = (part for part, spelt in _PARTS.items() if re.fullmatch(spelt, name) or word == part)
    return next(found, UNSURE)


def _meanings(table: Table, column: str) -> dict[str, str | None]:
    rows = zip(table.texts(column), table.meanings(column), table.stated(column), strict=True)
    return {
        word: None if meaning == "preventive" and is_routine(word) and not stated else meaning
        for word, meaning, stated in rows
        if word
    }


def _rated_powers(table: Table) -> list[float]:
    """In MW, or NaN. Without a unit, their size tells kW from MW."""
    if "rated_power" not in table:
        return [math.nan] * len(table)
    cells = [re.sub(r"(?i)\s*[km]w\s*$", "", cell) for cell in table.cells["rated_power"]]
    powers = parse_numbers(cells, table.decimal)[0].tolist()
    unit = table.unit("rated_power")
    factor = unit.factor if unit else 1 if (_usual(powers) or 0) < _LARGEST_MW else 1e-3
    if (usual := (_usual(powers) or 0) * factor) > _LARGEST_MW:
        raise InputError(
            f"{table.name}, column {table.headers['rated_power']!r}: {usual:g} MW is too much for "
            "one turbine; name another column, or say --column rated_power=none"
        )
    return [power * factor for power in powers]


def _usual(powers: list[float]) -> float | None:
    known = [power for power in powers if 0 < power < math.inf]
    return float(f"{median(known):.3g}") if known else None


def _by_size(models: dict[str, TurbineModel]) -> dict[str, TurbineModel]:
    classes: dict[float, list[TurbineModel]] = defaultdict(list)
    for each in models.values():
        size = round(math.log(each.rated_power, _SIZE_CLASS)) if each.rated_power else math.inf
        classes[size].append(each)
    types = {}
    for _, own in sorted(classes.items()):
        power = _usual([each.rated_power or 0 for each in own for _ in range(each.turbines)])
        names = [name for each in own for name in each.names]
        label = f"about {1000 * power:g} kW" if power else "of unknown size"
        types[label] = TurbineModel(names, sum(each.turbines for each in own), power)
    return types
