"""A first spec as commented YAML, from a preset and the surveys of the user's files."""

import json
import re
from collections.abc import Iterator
from typing import Any

from wmplan.inputs.starter.presets import Preset
from wmplan.inputs.starter.sizes import kilowatts
from wmplan.inputs.starter.survey import RegisterSurvey


def head(name: str, preset: Preset, journal: str) -> Iterator[str]:
    yield f"# A wmplan spec from the {preset.name} preset. `wmplan plan` runs it as it is."
    yield "# Each figure is marked as sourced or assumed, and none was measured on your farm."
    yield f"# Replace these first: {', '.join(preset.by_priority[:5])}."
    yield (
        "# No measured Weibull shape is known for a modern turbine, so each lifetime starts from a"
    )
    yield "# wide range, and is learned from your log on every run."
    yield f"name: {flow(name)}  # calendars and --previous know the spec by it, so settle it first"
    yield f"currency: {preset.currency}  # a label; nothing is converted or inflated"
    yield f"journal: {flow(journal)}  # `wmplan record` adds failures, findings and work to it"


def figures(preset: Preset) -> Iterator[str]:
    yield f"\n# The costs and the revenue are for a turbine of {preset.rated_power:g} MW."
    above: list[str] = []
    for key, figure in preset.figures.items():
        *parents, name = key.split(".")
        for depth, parent in enumerate(parents):
            if parents[: depth + 1] != above[: depth + 1]:
                yield f"{'  ' * depth or chr(10)}{parent}:"
        yield f"{'  ' * len(parents)}{name}: {flow(figure.value)}  # {figure.mark}"
        above = parents


def types_and_farms(
    register: RegisterSurvey, preset: Preset, *, has_campaigns: bool
) -> Iterator[str]:
    if register.types:
        yield (
            "\n# `size` multiplies the parts' costs and the revenue. A type can state its own "
            "instead."
        )
        yield "types:"
    for name, type in register.types.items():
        keys: dict[str, Any] = {"match": type.match}
        note = f"{type.turbines:,} in the register"
        if type.span:
            keys["rated_power"] = kilowatts(*type.span)
        if type.rated_power:
            keys["size"] = f"{type.rated_power / preset.rated_power:.3g}"
            note += f"; assumed: in proportion to its {type.rated_power:g} MW"
        if type.is_direct_drive:
            yield "  # TO SETTLE: if this is a direct drive, add `components: {gearbox: none}`."
        yield f"  {flow(name)}: {flow(keys)}  # {note}"
    if has_campaigns and any(register.farms):
        yield "\n# Each farm books for itself, and can state its own `revenue` and `campaign`."
        yield "farms:"
        yield from (f"  {flow(name)}: {{}}" for name in register.farms if name)


def record_of(preset: Preset) -> Iterator[str]:
    yield (
        "\n# Results carry a caveat while any of these keys keeps the preset's figure. Once you "
        "have"
    )
    yield "# checked those that you keep, delete this section."
    yield "preset:"
    yield f"  name: {preset.name}"
    written = {key: preset.figures[key].value for key in preset.by_priority}
    yield f"  figures: {flow(written)}  # sourced or assumed, as marked above"


def flow(value: Any) -> str:
    """As YAML on one line, with users' text quoted wherever it could be taken for anything else."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(own)}" for key, own in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    text = str(value)
    is_plain = re.fullmatch(r"[^\W0][\w ./()%-]*(?<! )|0\.\d+", text)
    if is_plain and text.lower() not in ("null", "true", "false", "yes", "no", "on", "off"):
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(each if each.isprintable() else f"\\U{ord(each):08x}" for each in quoted)
