"""How a kind of record is declared, and what the user may say about a file."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal
from unicodedata import normalize

from wmplan import limits
from wmplan.errors import InputError, require_choice, suggestion

NO_COLUMN = "none"  # in `columns`: the file has no such column
SKIP = "skip"  # in `values`: leave out the rows with this word
UNSURE = "unsure"  # the same, with a doubt until the user settles it


@dataclass(frozen=True)
class Column:
    """One of a record's columns, with the names, units and words that it may come in."""

    name: str
    aliases: tuple[str, ...] = ()  # other usual names, the likeliest first
    typed: bool = False  # holds numbers or dates, which tells data rows from notes
    required: bool = True
    unless: tuple[str, ...] = ()  # a required column may be missing if one of these is there
    pattern: str | None = None  # for folded names that vary, such as with a height or a unit
    if_several: Literal["ignore", "doubt", "refuse"] = "ignore"  # where several columns could be it
    quantity: str | None = None  # what its unit measures
    words: Mapping[str, str] = field(default_factory=dict)  # by meaning; the first to match counts

    def meaning_of(self, word: str) -> str | None:
        found = (each for each, spelt in self.words.items() if re.search(spelt, word.casefold()))
        return next(found, None)

    def meaning_given_as(self, given: str, file: str) -> str:
        """What the user means under `values`, where `corrective` serves as well as `failure`."""
        known = [*self.words, SKIP, UNSURE]
        if not self.words or given in known:
            return given
        if meaning := self.meaning_of(given):
            return meaning
        raise InputError(f"{file}: {self.name} cannot mean {given!r}; {suggestion(given, known)}")


@dataclass(frozen=True)
class TableOptions:
    """What the user says about a file, where it cannot be recognised."""

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # ours: a name or a number from 1
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the file's column: patterns
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # ours: its word: ours
    units: Mapping[str, str] = field(default_factory=dict)
    in_spec: bool = False  # else they are a command's options
    prefix: str = ""  # before our names there, where a command reads two files

    def __post_init__(self) -> None:
        if self.decimal is not None:
            require_choice("--decimal", self.decimal, ("point", "comma", ".", ","))
        if self.header_row is not None and not 1 <= self.header_row <= limits.ROWS.most:
            raise InputError(f"header row {self.header_row}: expected a row's number, from 1")

    def how(self, key: Literal["columns", "where", "units"], name: str, *values: str) -> str:
        """How to say something, in the form that this user would type."""
        if self.in_spec:
            listed = ", ".join(map(_in_yaml, values))
            return f"`{key}: {{{_in_yaml(name)}: {f'[{listed}]' if len(values) > 1 else listed}}}`"
        option = "--column" if key == "columns" else f"--{key}"
        return " ".join(f"{option} {_in_shell(f'{self.prefix}{name}={each}')}" for each in values)

    def how_to_map(self, column: str, word: str, meaning: str) -> str:
        if self.in_spec:
            return f"`values: {{{column}: {{{_in_yaml(word)}: {meaning}}}}}`"
        return f"--value {_in_shell(f'{self.prefix}{column}:{word}={meaning}')}"


def either(*patterns: str) -> str:
    return f"(?:{'|'.join(patterns)})"


@lru_cache(maxsize=100_000)
@lru_cache(maxsize=4096)  # each candidate for the header is compared with the same known names
def fold(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", normalize("NFKC", name).casefold()) or name.strip()


def matches(text: str, pattern: str) -> bool:
    """Of the whole text, in any letter case, with `*` for any text."""
    rest, (first, *pieces) = _plain(text), _plain(pattern).split("*")
    if not pieces or not rest.startswith(first):
        return rest == first
    rest = rest[len(first) :]
    for piece in pieces[:-1]:
        if piece not in rest:
            return False
        rest = rest[rest.index(piece) + len(piece) :]
    return rest.endswith(pieces[-1])


def _plain(text: str) -> str:
    return " ".join(text.split()).casefold()


def _in_yaml(text: str) -> str:
    return text if re.fullmatch(r"[\w.][\w ./()-]*", text) else json.dumps(text, ensure_ascii=False)


def _in_shell(text: str) -> str:
    return text if re.fullmatch(r"[\w.:=/-]*", text) else json.dumps(text, ensure_ascii=False)
