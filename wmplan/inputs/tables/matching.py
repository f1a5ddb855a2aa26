"""Which cells of a header are our columns.

A column is matched only by a known name. One that the table is useless without may be guessed.
"""

import re
from collections.abc import Sequence

from wmplan.inputs.tables.columns import Column, fold
from wmplan.inputs.tables.dates import days_if_dates
from wmplan.inputs.tables.options import NO_COLUMN, OTHERS, TableOptions
from wmplan.inputs.tables.words import spelling

_BRACKETS = re.compile(r"[(（](.*?)[)）]|[\[［](.*?)[\]］]")
DATE_FORMAT = re.compile(r"(?i).*(yy|jj|aaaa|åå|iso.?8601|\b(utc|gmt|ces?t|local)\b).*")
_NOTES_ON_A_NAME = ("", "id", "no", "nr", "name", "text", "code", "date", "year", "optional")


class Matcher:
    """Finds a kind of record's columns in any row, as far as the user has not named them."""

    def __init__(self, columns: Sequence[Column], options: TableOptions) -> None:
        self._ignored = options.ignore
        self._used = {*options.where, *options.values, *options.units}
        self._chosen = {
            ours: str(theirs) for ours, theirs in options.columns.items() if theirs != NO_COLUMN
        }
        absent = options.columns.keys() - self._chosen.keys()
        if OTHERS in absent:
            optional = (each for each in columns if not (each.required or each.guessed_from))
            absent |= {each.name for each in optional} - self._chosen.keys()
        # The user's choices go first, so that a usual name cannot take their column.
        self._columns = sorted(
            (each for each in columns if each.name not in absent),
            key=lambda each: each.name not in self._chosen,
        )
        self._needed = [each for each in columns if each.required or each.name in self._chosen]

    def missing(self, positions: dict[str, int]) -> list[str]:
        """Return the columns that must be there, and are not."""
        return sorted(
            each.name
            for each in self._needed
            if each.name not in positions
            and (each.name in self._chosen or not positions.keys() & set(each.unless))
        )

    def to_guess(self, positions: dict[str, int]) -> list[Column]:
        """Return the columns that no name has shown, though the table or an option needs them."""
        settled = {*positions, *self._chosen}
        wanted = (each for each in self._columns if each.guessed_from or each.name in self._used)
        return [each for each in wanted if each.name not in settled]

    def match(self, cells: list[str]) -> tuple[dict[str, int], dict[str, list[int]]]:
        """Return our columns' positions in a row, and the alternatives of each."""
        names = _Names(self._without_ignored(cells))
        positions: dict[str, int] = {}
        alike: dict[str, list[int]] = {}
        for column in self._columns:
            is_chosen = column.name in self._chosen
            found = self._by_choice(column, cells) if is_chosen else names.of(column)
            if free := [position for position in found if position not in positions.values()]:
                positions[column.name] = first = free[0]
                # Of several heights or zones, any could be meant. A plain name beats a pattern.
                is_plain = is_chosen or names.plain[first] in column.names
                if column.if_several == "refuse" and is_plain:
                    free = [at for at in free if names.plain[at] == names.plain[first]]
                alike[column.name] = free[1:] if column.if_several != "ignore" else []
        alternatives = {
            name: [at for at in own if at not in positions.values()] for name, own in alike.items()
        }
        return positions, {name: own for name, own in alternatives.items() if own}

    def guesses(
        self, cells: list[str], positions: dict[str, int], below: list[list[str]]
    ) -> dict[str, int]:
        """Return where those columns probably are, by their headers and the first rows.

        A known name with a note in brackets is a guess too.
        """
        headers = self._without_ignored(cells)
        guesses = {
            column.name: positions[column.name]
            for column in self._columns
            if column.name in positions.keys() - self._chosen.keys()
            and not _has_only_harmless_brackets(cells[positions[column.name]], column)
        }
        for column in self.to_guess(positions):
            taken = {*positions.values(), *guesses.values()}
            free = {at: header for at, header in enumerate(headers) if at not in taken}
            if (position := _guess(column, free, below)) is not None:
                guesses[column.name] = position
        return guesses

    def _without_ignored(self, cells: list[str]) -> list[str]:
        ignored = {position for name in self._ignored for position in named(cells, name)}
        return ["" if position in ignored else cell for position, cell in enumerate(cells)]

    def _by_choice(self, column: Column, cells: list[str]) -> list[int]:
        name = self._chosen[column.name]
        found = named(cells, name)
        if (
            found
            and column.typed
            and fold(cells[found[0]]) != fold(name)
            and re.fullmatch(r"[-+\d\s.,:/T]+", cells[found[0]])
        ):
            return []  # chosen by number, and this row holds data there
        return found


def named(cells: list[str], name: str) -> list[int]:
    """Return the columns of a name, with or without their units; or else the one of that number."""
    for spellings in (map(fold, cells), map(fold, map(without_brackets, cells))):
        if found := [at for at, each in enumerate(spellings) if each == fold(name)]:
            return found
    return [int(name) - 1] if name.isdecimal() and 0 < int(name) <= len(cells) else []


def without_brackets(header: str) -> str:
    """Return a header without its unit, or any other note in brackets."""
    return _BRACKETS.sub("", header)


class _Names:
    """One row's cells, as they are compared with known names."""

    def __init__(self, cells: list[str]) -> None:
        self._cells = cells
        self.whole = [spelling(cell) for cell in cells]
        self.plain = [spelling(without_brackets(cell)) for cell in cells]
        self._present = {*self.whole, *self.plain}

    def of(self, column: Column) -> list[int]:
        """Return the positions of a column's known names, the likeliest first."""
        found = []
        for name in (name for name in column.names if name in self._present):
            found += [at for at, whole in enumerate(self.whole) if whole == name]
            noted = (at for at, plain in enumerate(self.plain) if plain == name)
            found += [
                at
                for at in noted
                if column.guessed_from or _has_only_harmless_brackets(self._cells[at], column)
            ]
        if column.pattern:
            found += [
                at for at, name in enumerate(self.plain) if re.fullmatch(column.pattern, name)
            ]
        return list(dict.fromkeys(found))


def _has_only_harmless_brackets(header: str, column: Column) -> bool:
    """Tell a unit or a format from a note that changes the meaning, as in `Date (planned)`."""
    if column.hints is None or column.quantity:
        return True
    if spelling(header) in column.names:
        return True
    notes = ("".join(groups) for groups in _BRACKETS.findall(header))
    harmless = (*_NOTES_ON_A_NAME, *column.names)
    return all(spelling(note) in harmless or DATE_FORMAT.fullmatch(note) for note in notes)


def _guess(column: Column, headers: dict[int, str], below: list[list[str]]) -> int | None:
    """Return the first likely name whose cells fit, or else the only such header with a hint."""

    def fits(position: int) -> bool:
        cells = [row[position].strip() for row in below if position < len(row)]
        return _fits(column, [cell for cell in cells if cell])

    plain = {at: spelling(without_brackets(header)) for at, header in headers.items()}
    for name in map(spelling, column.likely):
        if found := [at for at in headers if plain[at] == name and fits(at)]:
            return found[0]
    hinted = [at for at, header in headers.items() if column.is_hinted_by(header) and fits(at)]
    return hinted[0] if len(hinted) == 1 else None


def _fits(column: Column, cells: list[str]) -> bool:
    if column.guessed_from == "dates":
        has_years = all(re.search(r"\b(19|20)\d\d\b", cell) for cell in cells)
        return has_years or days_if_dates(cells) is not None
    if column.guessed_from == "ids":
        return len(set(cells)) > len(cells) / 2
    return bool(cells) or not column.guessed_from
