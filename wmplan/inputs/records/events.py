"""How each life of a table ended, whichever way its flag runs."""

import re

import numpy as np
from numpy.typing import NDArray

from wmplan.domain.arrays import Bools
from wmplan.inputs.records.statuses import FLAGS
from wmplan.inputs.records.vocabulary import known_words
from wmplan.inputs.tables import Column, Table, fold
from wmplan.inputs.tables.words import tokens

_SURVIVES = r"cens|susp|surviv|running|working|alive|in.?service|intact|right"
_PLAINLY_SURVIVES = r"censored|susp|surviv|running|working|alive"
_FAILS = r"fail|event|observed|dead|death|broke|defect"
EVENT = Column(
    "event",
    ("failed", "failure", "status", "observed", "censored", "state"),
    required=False,
    pattern=r"(is|has|right)?(cens\w*|suspen\w+|survived|running|alive|failed|failure)(flag|indicator)?",
    words=known_words("statuses", "life"),
)
_YES = FLAGS.meanings["yes"]
_NO = FLAGS.meanings["no"]


def read_events(table: Table, is_open: Bools) -> NDArray[np.str_]:
    """By row: failure, survivor, left or interval. `is_open` rows have no end, and so survive."""
    stated = table.stated("event")
    if "event" not in table:
        if not all(stated) and not ("lower" in table and is_open.any()):
            settle = (
                f"{table.options.how('columns', 'event', '...')}, or confirm it with "
                f"{table.options.how_to_map('event', '*', 'failure')}"
            )
            ended = "every life that has ended" if is_open.any() else "every life"
            table.doubt(
                f"no column says which parts failed, so {ended} was taken as a failure, and "
                f"leaving out survivors makes lives look short; name that column with {settle}"
            )
        return np.where(is_open, "survivor", [each or "failure" for each in stated])
    texts = [re.sub(r"[.,]0+$", "", text).casefold() for text in table.texts("event")]
    meanings = _with_first_words(table, table.meanings("event"))
    flags = _flags(
        table, {text for text, meaning in zip(texts, meanings, strict=True) if meaning is None}
    )
    events = [meaning or flags.get(text) for text, meaning in zip(texts, meanings, strict=True)]
    for row in [row for row, event in enumerate(events) if event is None]:
        word = table.texts("event")[row]
        table.fault(
            row,
            "event",
            f"expected 1 for a failure or 0 for a survivor, got {word!r}; say failure or survivor "
            f"with {table.options.how_to_map('event', word)}",
        )
    return np.where(is_open, "survivor", [each or "" for each in events])


def _with_first_words(table: Table, meanings: list[str | None]) -> list[str | None]:
    """Take an unknown phrase for what it starts with, with a doubt."""
    assert EVENT.words
    texts = table.texts("event")
    first = {text: next(iter(EVENT.words.tags(tokens(text))), None) for text in set(texts)}
    rows = [row for row, text in enumerate(texts) if first[text] and not meanings[row]]
    if rows:
        word = texts[rows[0]]
        mend = f"say failure or survivor with {table.options.how_to_map('event', word)}"
        outcome = f"{word!r} was read as {first[word]}, by its first word; {mend}"
        table.doubt_rows(rows, "event", "the event is unknown", outcome)
    return [meaning or first[text] for meaning, text in zip(meanings, texts, strict=True)]


def _flags(table: Table, words: set[str]) -> dict[str, str]:
    """What 1 and 0, or yes and no, mean: by a legend, else by the column's name."""
    description, name = table.describe("event").casefold(), fold(table.headers["event"])
    legend = {
        code: "survivor" if re.search(_SURVIVES, text) else "failure"
        for code, text in re.findall(r"\b(\d)\s*(?:=|:|is|if|for)\s*([^\d,;)]*)", description)
        if re.search(f"{_SURVIVES}|{_FAILS}", text)
    }
    if legend and len(others := words - legend.keys()) <= 1:
        opposite = "failure" if "survivor" in legend.values() else "survivor"
        return legend | (dict.fromkeys(others, opposite) if len(set(legend.values())) == 1 else {})
    if words == {"1", "2"}:  # as R's survival package writes them
        flags, is_certain = {"2": "failure", "1": "survivor"}, False
    else:
        is_inverted = bool(re.search(_SURVIVES, name)) and not re.search("uncens|notcens", name)
        yes, no = ("survivor", "failure") if is_inverted else ("failure", "survivor")
        flags = dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, no)
        # A bare `cens` or `censor` runs either way, from one textbook to the next.
        is_certain = name == "status" or bool(re.search(f"{_PLAINLY_SURVIVES}|{_FAILS}", name))
    if (used := sorted(words & flags.keys())) and not is_certain:
        settle = " ".join(table.options.how_to_map("event", word, flags[word]) for word in used)
        read = " and ".join(f"{word} as a {flags[word]}" for word in used)
        table.doubt(
            f"column {table.headers['event']!r} does not say which way it runs, and was read with "
            f"{read}; confirm or swap that with {settle}"
        )
    return flags
