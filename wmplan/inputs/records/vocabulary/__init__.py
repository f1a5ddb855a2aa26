"""The names and words that records come in, as data. docs/files.md states the rule for them.

Each YAML file holds tables of meanings. Under a meaning stand its spellings, by language or by
system, with commas between them. Letter case, accents, spaces and punctuation do not count.
"""

from functools import cache
from importlib.resources import files
from typing import Any

import yaml

from wmplan.inputs.tables import Column, Words

_Spellings = str | dict[str, str]


def known_column(name: str, entry: str, **traits: Any) -> Column:
    """Return our column `name`, with the headers that an entry of columns.yaml lists for it."""
    columns = _file("columns")
    headers = {key: _listed(spellings) for key, spellings in columns[entry].items()}
    everywhere = {key: _listed(words) for key, words in columns["every column"].items()}
    hints = {
        "like": headers.get("hints", ()),
        "unlike": headers.get("unlike", ()) + everywhere["unlike"],
        "weakly unlike": everywhere["weakly unlike"],
    }
    return Column(
        name,
        aliases=headers.get("names", ()),
        likely=headers.get("likely", ()),
        hints=Words(hints),
        **traits,
    )


def known_words(file: str, table: str, codes: str | None = None) -> Words:
    """Return one of a file's tables. `codes` is another, of those that may stand side by side."""
    meanings = {meaning: _listed(spellings) for meaning, spellings in _file(file)[table].items()}
    return Words(meanings, known_words(file, codes) if codes else None)


@cache
def _file(name: str) -> dict[str, dict[str, Any]]:
    text = files(__package__).joinpath(f"{name}.yaml").read_text("utf-8")
    return yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))  # `no` stays text


def _listed(spellings: _Spellings) -> tuple[str, ...]:
    lines = [spellings] if isinstance(spellings, str) else spellings.values()
    return tuple(spelling.strip() for line in lines for spelling in line.split(","))
