"""How a kind of record is declared."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal
from unicodedata import normalize

from wmplan.errors import InputError, suggestion
from wmplan.inputs.tables.words import Words, spelling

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
    words: Words | None = None
    given_words: Words | None = None  # more that the user may give as a meaning
    hints: Words | None = None  # the words of a header that are `like` it, and those `unlike` it
    # A table is useless without some columns. One of those is guessed if its cells hold this.
    guessed_from: Literal["dates", "ids", "names"] | None = None
    likely: tuple[str, ...] = ()  # the first names to guess at
    may_be_uncomputed: bool = False  # a formula with no result reads as blank, and is not refused

    @property
    def names(self) -> list[str]:
        """The spellings of the headers that are surely it."""
        return [spelling(name) for name in (self.name, *self.aliases)]

    def is_hinted_by(self, header: str) -> bool:
        """Tell whether a header has a word for this column, and none against it."""
        return self.has_a_word_in(header) and not self.is_ruled_out_by(header)

    def has_a_word_in(self, header: str) -> bool:
        """Tell whether a header has a word for this column, whatever else it has."""
        if self.hints is None:
            return False
        return "like" in self.hints.found_in(header) or self.hints.has_a_stem_in(header, "like")

    def is_ruled_out_by(self, header: str, *, heeds_weak_words: bool = True) -> bool:
        """Tell whether a header is plainly about something else, such as a cost or a warranty.

        A weak word, such as "last" or "technician", shows that of a date or a name only.
        """
        found = self.hints.found_in(header) if self.hints else set()
        return "unlike" in found or (heeds_weak_words and "weakly unlike" in found)

    def meaning_of(self, word: str) -> str | None:
        """Return what a whole cell is known to mean."""
        return self.words.meaning_of(word) if self.words else None

    def meaning_given_as(self, given: str, file: str) -> str:
        """Return what the user means under `values`, where any known word serves."""
        if self.words is None or given in (*self.words.meanings, SKIP, UNSURE):
            return given
        meaning = self.meaning_of(given) or (
            self.given_words and self.given_words.meaning_of(given)
        )
        if meaning := meaning or self.words.nearest_meaning(given):
            return meaning
        known = [*self.words.meanings, SKIP, UNSURE]
        raise InputError(f"{file}: {self.name} cannot mean {given!r}; {suggestion(given, known)}")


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
