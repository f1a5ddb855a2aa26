"""Lagrangian splitting of a shared mobilization among the parts that might use it."""

import numpy as np

from wmplan.domain.arrays import Floats


def split_evenly_at_the_margin(willing: Floats, total: float) -> Floats:
    """Shares that sum to `total` and leave all who pay equally keen on the visit.

    `willing` is what each part would pay at most. This is its projection on the simplex.
    """
    ranked = np.sort(willing)[::-1]
    surplus = (np.cumsum(ranked) - total) / np.arange(1, len(ranked) + 1)
    return np.maximum(willing - surplus.max(), 0)
