"""What a user's `where` and `values` make of a table's rows and words."""

from collections import Counter
from collections.abc import Mapping, Sequence

from wmplan.errors import InputError, listing, suggestion
from wmplan.inputs.tables.columns import SKIP, UNSURE, matches
from wmplan.inputs.tables.matching import named
from wmplan.inputs.tables.table import Table


def apply_options(table: Table) -> None:
    """Keep the rows that `where` picks, and put our words for the file's by `values`."""
    for name, patterns in table.options.where.items():
        _select(table, name, patterns)
    table.rows_found = len(table)
    for column, meanings in table.options.values.items():
        _map_words(table, column, meanings)


def position_of(table: Table, name: str, option: str) -> int:
    """Return the column that an option names, by the file's name for it or by ours."""
    header = table.header
    if found := named(header.cells, name):
        return found[0]
    if name in header.positions:
        return header.positions[name]
    titles = [header.title(position) for position in range(len(header.cells))]
    raise InputError(f"{table.name}: {option} names no column {name!r}; {suggestion(name, titles)}")


def _select(table: Table, name: str, patterns: Sequence[str]) -> None:
    position = position_of(table, name, "`where`")
    (cells,) = table.other_columns([position])
    picked = {cell for cell in set(cells) if any(matches(cell, each) for each in patterns)}
    if cells and not picked:
        held = listing([repr(each) for each, _ in Counter(cells).most_common()], 6)
        message = (
            f"`where` leaves no row: {name!r} holds {held}, and not "
            f"{listing([repr(each) for each in patterns])}; a pattern matches the whole cell, "
            "with * for any text"
        )
        if "component" not in table.columns or "value" in table.columns:
            raise InputError(f"{table.name}: {message}")
        table.doubt(message)  # a log may hold no such work yet
    table.selected_by.append(position)
    others = [row for row, cell in enumerate(cells) if cell not in picked]
    table.drop(others, f"{name} is not picked by `where`", tell=False)


def _map_words(table: Table, column: str, meanings: Mapping[str, str]) -> None:
    in_full_first = sorted(meanings, key=lambda word: "*" in word)
    ours = table.columns[column]
    given = {word: ours.meaning_given_as(meanings[word], table.name) for word in in_full_first}
    texts = table.texts(column)
    meant = {
        text: next((meaning for word, meaning in given.items() if matches(text, word)), None)
        for text in set(texts)
    }
    table.mapped[column] = mapped = [meant[text] for text in texts]
    table.note_words(column, texts, [meant[text] or text for text in texts])
    if unsure := sorted(text for text in meant if meant[text] == UNSURE):
        table.drop(
            [row for row, meaning in enumerate(mapped) if meaning == UNSURE],
            f"the {column} {listing(unsure)} is marked `unsure`",
            settle="under `values`, give it our name for it, or skip",
        )
    skipped = [row for row, meaning in enumerate(mapped) if meaning == SKIP]
    table.drop(skipped, f"{column}: skip, by `values`", tell=False)
    if column in table and not ours.words:
        own = table.unmapped[column] = table.cells[column]
        table.cells[column] = [meaning or cell for meaning, cell in zip(mapped, own, strict=True)]
