"""Copies of specs and tables with every measured number moved in its last bits."""

import math
import random
import re
import shutil

import yaml

MOST_STEPS = 4  # from one floating-point number to the next
NUMBER = r"\d+(?:\.\d+)?"
WORD = r"%|to|per|(?:day|week|month|quarter|year)s?"
QUANTITY = re.compile(rf"(?:{NUMBER}|{WORD}| )+")  # such as "3 to 9 months" or "25 per month"
# These count, name or number things, so they have no last bits.
WHOLE_KEYS = {"version", "period", "header_row", "columns", "closed", "id", "name", "match"}


def nudged_copy(folder, copy, seed):
    """Copy a folder, and nudge the numbers in each of its YAML and CSV files."""
    shutil.copytree(folder, copy)
    for path in copy.rglob("*.yaml"):
        spec = yaml.load(path.read_text("utf-8"), yaml.BaseLoader)
        path.write_text(yaml.safe_dump(_nudged_keys(spec, (), seed), sort_keys=False), "utf-8")
    for path in copy.rglob("*.csv"):
        path.write_text(_nudged_table(path.read_text("utf-8"), seed), "utf-8")


def _nudged_keys(value, keys, seed):
    if WHOLE_KEYS.intersection(keys):
        return value
    if isinstance(value, dict):
        return {key: _nudged_keys(item, (*keys, key), seed) for key, item in value.items()}
    if isinstance(value, list):
        return [_nudged_keys(item, (*keys, str(at)), seed) for at, item in enumerate(value)]
    # A preset's record of a figure moves as the figure does, so that the two stay equal.
    place = ".".join(keys).removeprefix("preset.figures.")
    return _nudged(value, random.Random(f"{seed} {place}"))


def _nudged_table(text, seed):
    """Nudge all but the first column, which holds ids, dates or a curve's speeds."""
    generator = random.Random(seed)
    return re.sub(r"(?<=,)[^,\n]+", lambda cell: _nudged(cell[0], generator), text)


def _nudged(text, generator):
    def moved(match):
        number = float(match[0])
        steps = generator.randint(1, MOST_STEPS) * generator.choice([-1, 1])
        return repr(number + steps * math.ulp(number)) if number else match[0]

    return re.sub(NUMBER, moved, text) if QUANTITY.fullmatch(text) else text
