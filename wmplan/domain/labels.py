"""The base of the statuses and reasons that results hold."""

from enum import StrEnum


class Label(StrEnum):
    """One of a fixed set of words. It equals its text, and prints as that text in a list too."""

    def __repr__(self) -> str:
        return repr(self.value)
