"""Time limits."""

import time

import numpy as np


class Deadline:
    """A time limit that the stages of a search share."""

    def __init__(self, seconds: float | None = None, whole: "Deadline | None" = None) -> None:
        self._end = time.monotonic() + (np.inf if seconds is None else seconds)
        self._whole = whole
        self.cut_short = False  # whether it, or a share of it, has stopped anything

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def passed(self) -> bool:
        if self.remaining == 0:
            self._note_cut()
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        return Deadline(self.remaining * fraction, self)

    def _note_cut(self) -> None:
        self.cut_short = True
        if self._whole:
            self._whole._note_cut()
