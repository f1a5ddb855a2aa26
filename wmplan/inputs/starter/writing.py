"""A first spec as commented YAML, from a preset and the surveys of the user's files."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from wmplan.inputs.starter.presets import Preset
from wmplan.inputs.starter.survey import LogSurvey, RegisterSurvey
from wmplan.inputs.tables import UNSURE, Table
from wmplan.inputs.tables.columns import NO_COLUMN

_CHOICES = {
    "component": "give one of the components, or skip",
    "turbine": "give its id in the register, or skip",
    "kind": "say failure, preventive or skip",
    "status": "say done, open or cancelled",
}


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
    for name, model in register.types.items():
        keys: dict[str, Any] = {"match": model.names}
        note = f"{model.turbines:,} in the register"
        if model.rated_power:
            keys["size"] = f"{model.rated_power / preset.rated_power:.3g}"
            note += f"; assumed: in proportion to its {model.rated_power:g} MW"
        yield f"  {flow(name)}: {flow(keys)}  # {note}"
    if has_campaigns and any(register.farms):
        yield "\n# Each farm books for itself, and can state its own `revenue` and `campaign`."
        yield "farms:"
        yield from (f"  {flow(name)}: {{}}" for name in register.farms if name)


def table(key: str, path: Path, read: Table, folder: Path) -> Iterator[str]:
    """How the file was read, so that it is read the same way from now on."""
    options, header = read.options, read.header
    columns = {ours: header.reference(at) for ours, at in header.positions.items()}
    columns |= {ours: own for ours, own in options.columns.items() if own == NO_COLUMN}
    yield f"\n{key}:"
    yield f"  file: {flow(_path_from(folder, path).as_posix())}"
    for name in ("sheet", "header_row", "date_order", "decimal", "encoding", "where", "units"):
        if value := getattr(options, name):
            yield f"  {name}: {flow(value)}"
    if key == "turbines" and options.values:
        yield f"  values: {flow(options.values)}"
    yield "  columns:"
    yield from (f"    {ours}: {flow(theirs)}" for ours, theirs in columns.items())


def _path_from(folder: Path, file: Path) -> Path:
    """Return the way from the spec's folder to a file, through the links that the user named.

    A link such as `latest.csv` is there to be pointed at a later export.
    """
    # Where the folder is itself behind a link, `..` leads out of its real place.
    for start in (folder, folder.resolve()):
        with suppress(ValueError, OSError):  # on Windows, no relative way leads to another drive
            relative = Path(os.path.relpath(file, start))
            if (folder / relative).samefile(file):
                return relative
    return file.absolute()


def log_words(log: LogSurvey) -> Iterator[str]:
    if log.since:
        yield f"  since: {log.since}  # assumed: the log is complete from the year of its first row"
    if log.values:
        yield "  values:"
    for column, meanings in log.values.items():
        yield f"    {column}:{'' if any(meanings.values()) else ' {}'}"
        for word, meaning in meanings.items():
            line = f"{flow(word)}: {flow(meaning or UNSURE)}"
            todo = f"  # TO SETTLE: {_CHOICES[column]}" if meaning in (None, UNSURE) else ""
            yield f"      {'' if meaning else '# '}{line}{todo}"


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
    return json.dumps(text, ensure_ascii=not text.isprintable())
