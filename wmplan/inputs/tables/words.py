"""Known words, and how a cell or a header is looked up among them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from unicodedata import combining, normalize

ASIDE = "aside"  # the meaning of a code that says nothing by itself
_TOKEN = re.compile(r"[^\W_]+")
_SHORTEST_STEM = 5  # letters; a shorter one turns up by chance inside other words


def tokens(text: str) -> list[str]:
    """Return a text's words, without letter case and accents."""
    if not text.isascii():
        text = "".join(letter for letter in normalize("NFKD", text) if not combining(letter))
    return _TOKEN.findall(text.casefold())


@lru_cache(maxsize=20_000)
def spelling(text: str) -> str:
    """Return a text without letter case, accents, spaces and punctuation."""
    return "".join(tokens(text))


class Words:
    """A table of meanings, each with its spellings."""

    def __init__(self, meanings: Mapping[str, Iterable[str]], codes: "Words | None" = None) -> None:
        """`codes` may stand side by side in a cell. The first of their meanings counts."""
        self.meanings = {meaning: tuple(spellings) for meaning, spellings in meanings.items()}
        self._codes = codes

    def meaning_of(self, cell: str) -> str | None:
        """Return what a whole cell means. Only this is certain."""
        if "?" in cell:
            return None
        if meaning := self._whole.get(spelling(cell)):
            return meaning
        found = set(self._codes.tags(tokens(cell))) if self._codes else set()
        if not self._codes or None in found:
            return None
        return next((each for each in self._codes.meanings if each in found - {ASIDE}), None)

    def tags(self, words: Sequence[str]) -> list[str | None]:
        """Return each phrase's meaning in turn, the longest first, and None for other words."""
        tags: list[str | None] = []
        start = 0
        while start < len(words):
            length = min(self._longest.get(words[start], 1), len(words) - start)
            while length > 1 and tuple(words[start : start + length]) not in self._phrases:
                length -= 1
            tags.append(self._phrases.get(tuple(words[start : start + length])))
            start += length
        return tags

    def found_in(self, text: str) -> set[str]:
        """Return the meanings of the phrases within a text."""
        return {tag for tag in self.tags(tokens(text)) if tag}

    def nearest_meaning(self, text: str) -> str | None:
        """Return the first meaning with a phrase within a text, or with one that it abbreviates."""
        found = self.found_in(text)
        if not found and len(start := spelling(text)) >= _SHORTEST_STEM:
            found = {meaning for whole, meaning in self._whole.items() if whole.startswith(start)}
        return next((meaning for meaning in self.meanings if meaning in found), None)

    def has_a_stem_in(self, text: str, meaning: str) -> bool:
        """Tell whether a long spelling of a meaning is a piece of a text."""
        stems = map(spelling, self.meanings[meaning])
        return any(len(stem) >= _SHORTEST_STEM and stem in spelling(text) for stem in stems)

    @cached_property
    def _phrases(self) -> dict[tuple[str, ...], str]:
        return {
            tuple(tokens(phrase)): meaning
            for meaning, phrases in self.meanings.items()
            for phrase in phrases
        }

    @cached_property
    def _whole(self) -> dict[str, str]:
        return {"".join(phrase): meaning for phrase, meaning in self._phrases.items()}

    @cached_property
    def _longest(self) -> dict[str, int]:
        """The most words of a phrase, by its first."""
        by_length = sorted(filter(None, self._phrases), key=len)
        return {phrase[0]: len(phrase) for phrase in by_length}
