"""What the user may say about a file, and how a message spells that for them."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from wmplan import limits
from wmplan.errors import InputError, require_choice

NO_COLUMN = "none"  # in `columns`: the file has no such column
OTHERS = "others"  # in `columns`, with `none`: no optional column is read unless it is named
BLANK = "..."  # in a hint: the user is to choose what stands here


@dataclass(frozen=True)
class TableOptions:
    """What the user says about a file, where it cannot be recognised."""

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # ours: a name or a number from 1
    ignore: Sequence[str] = ()  # the file's columns that are neither read nor doubted
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the file's column: patterns
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # ours: its word: ours
    units: Mapping[str, str] = field(default_factory=dict)
    in_spec: bool = False  # else they are a command's options
    # Where a command reads two files, the options of one go by its role. The other needs its role
    # only before the names that would go to the first.
    role: str = ""
    role_only_before: Collection[str] = ()

    def __post_init__(self) -> None:
        if self.decimal is not None:
            require_choice("--decimal", self.decimal, ("point", "comma", ".", ","))
        if self.header_row is not None and not 1 <= self.header_row <= limits.ROWS.most:
            raise InputError(f"header row {self.header_row}: expected a row's number, from 1")
        require_choice(f"the column {OTHERS}", self.columns.get(OTHERS, NO_COLUMN), [NO_COLUMN])

    def how(self, key: Literal["columns", "where", "units"], name: str, *values: str) -> str:
        """Return how to say something, in the form that this user would type."""
        if self.in_spec:
            listed = ", ".join(map(_in_yaml, values))
            return f"`{key}: {{{_in_yaml(name)}: {f'[{listed}]' if len(values) > 1 else listed}}}`"
        option = "--column" if key == "columns" else f"--{key}"
        name = self._with_its_role(name)
        return " ".join(f"{option} {_in_shell(f'{name}={each}')}" for each in values)

    def how_to_map(self, column: str, word: str, meaning: str = BLANK) -> str:
        """Return how to give a word its meaning."""
        if self.in_spec:
            return f"`values: {{{column}: {{{_in_yaml(word)}: {meaning}}}}}`"
        return f"--value {_in_shell(f'{self._with_its_role(column)}:{word}={meaning}')}"

    def how_to_ignore(self, header: str) -> str:
        """Return how to leave out one of the file's columns."""
        if self.in_spec:
            return f"`ignore: [{_in_yaml(header)}]`"
        return f"--ignore {_in_shell(self._with_its_role(header))}"

    def how_to_set(self, key: Literal["sheet", "date_order", "decimal"], value: str) -> str:
        """Return how to give a key that holds for the whole file."""
        if self.in_spec:
            return f"`{key}: {_in_yaml(value)}`"
        role = f"{self.role}-" if self.role and not self.role_only_before else ""
        return f"--{role}{key.replace('_', '-')} {_in_shell(value)}"

    def _with_its_role(self, name: str) -> str:
        needs_it = name in self.role_only_before if self.role_only_before else self.role
        return f"{self.role}.{name}" if needs_it else name


def _in_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"[\w.][\w ./()-]*", text) and text.lower() != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _in_shell(text: str) -> str:
    return text if re.fullmatch(r"[\w.:=/-]+", text) else json.dumps(text, ensure_ascii=False)
