"""The errors that users can act on, and the wording that they share."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. Each fault names the place, the value and the mend."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


class Doubt(str):
    """A warning of an assumption about the user's files that may change the answer.

    It says what was assumed, quotes the place, and gives the key or option that settles it.
    """


class CutShort(str):
    """A warning that a time limit ended a search."""


def doubts_among(warnings: Iterable[str]) -> list[str]:
    return [each for each in warnings if isinstance(each, Doubt)]


class NoPlanError(RuntimeError):
    """The problem is infeasible, or time ran out before any plan was found."""


def listing(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and a count of the rest."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def joined(words: Sequence[str]) -> str:
    """All the words, with `and` before the last."""
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """How to mend a name that is none of `choices`."""
    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f"did you mean {by_folded[nearest[0]]!r}?"
    return f"expected one of {listing(list(by_folded.values()), most=24)}"


def require_choice(option: str, value: str, choices: Iterable[str]) -> None:
    choices = list(choices)
    if value not in choices:
        raise InputError(f"{option} cannot be {value!r}: choose from {', '.join(choices)}")
