"""The types that a first spec gives a register's turbines, so that each has its own size."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wmplan.inputs.records.parts import is_direct_drive
from wmplan.inputs.records.power import usual_power

_MOST_TYPES = 12  # more are joined by size, since each type is planned by itself
_RATIOS = (1, 1.1, 1.25, 1.5, 2)  # of the largest to the smallest power in a class
_ANY_MODEL = "*"


class Make(NamedTuple):
    """What the register says that a turbine is."""

    model: str  # empty where it gives none
    rated_power: float | None  # in MW


@dataclass(frozen=True)
class FirstType:
    """Turbines of one size, and how a spec tells them from the others."""

    match: list[str]
    turbines: int
    rated_power: float | None  # the usual one, in MW
    span: tuple[float, float] | None = None  # of the powers, so that another size is a doubt
    is_direct_drive: bool = False


def first_types(makes: Sequence[Make]) -> dict[str, FirstType]:
    """Return a type for each model and power, or for each class of sizes if those are too many."""
    by_model: dict[str, Counter[float | None]] = defaultdict(Counter)
    spellings: dict[str, str] = {}
    for model, power in makes:
        by_model[spellings.setdefault(model.casefold(), model)][power] += 1
    if set(makes) == {Make("", None)}:
        return {}
    types: dict[str, FirstType] = {}
    for model, powers in by_model.items():
        types |= _of_a_model(model, powers)
    return types if len(types) <= _MOST_TYPES else _by_size(by_model)


def _of_a_model(model: str, powers: Counter[float | None]) -> dict[str, FirstType]:
    match = [model or _ANY_MODEL]
    is_direct = is_direct_drive(model)
    known = sorted(power for power in powers if power)
    usual = usual_power(list(powers.elements()))
    types = {}
    for power in known:
        name = model or kilowatts(power)
        if model and len(powers) > 1:
            name = f"{model} of {kilowatts(power)}"
        types[name] = FirstType(match, powers[power], power, (power, power), is_direct)
    if powers[None]:
        types[model or "of unknown size"] = FirstType(match, powers[None], usual, None, is_direct)
    return types


def _by_size(by_model: dict[str, Counter[float | None]]) -> dict[str, FirstType]:
    """Direct drives stay apart, so that they can do without a gearbox."""
    geared: Counter[float | None] = Counter()
    direct: Counter[float | None] = Counter()
    direct_models = list(filter(is_direct_drive, by_model))
    for model, powers in by_model.items():
        (direct if model in direct_models else geared).update(powers)
    for ratio in _RATIOS:
        types = _classes(geared, ratio, []) | _classes(direct, ratio, direct_models)
        if len(types) <= _MOST_TYPES:
            break
    return types


def _classes(
    powers: Counter[float | None], ratio: float, direct_models: list[str]
) -> dict[str, FirstType]:
    classes: list[list[float]] = []
    for power in sorted(power for power in powers if power):
        if not classes or power > ratio * classes[-1][0]:
            classes.append([])
        classes[-1].append(power)
    match = direct_models or [_ANY_MODEL]
    is_direct = bool(direct_models)
    drive = " direct drive" if is_direct else ""
    types = {}
    for own in classes:
        members: list[float | None] = [power for power in own for _ in range(powers[power])]
        span = (own[0], own[-1])
        types[f"{kilowatts(*span)}{drive}"] = FirstType(
            match, len(members), usual_power(members), span, is_direct
        )
    if powers[None]:
        name = f"{drive} of unknown size".strip()
        types[name] = FirstType(match, powers[None], None, None, is_direct)
    return types


def kilowatts(*span: float) -> str:
    """Return a power in MW, or a range of two, as a spec writes it."""
    return " to ".join(dict.fromkeys(f"{1000 * power:g}" for power in span)) + " kW"
