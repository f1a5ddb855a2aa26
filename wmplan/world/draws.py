"""Random numbers that are looked up by name, not drawn in turn.

The third gearbox of turbine T1 in run 7 has the same life under every policy, in any chunk, on
any worker, and wherever T1 stands in the register.
"""

from collections.abc import Iterable, Sequence
from hashlib import blake2b

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wmplan.domain.arrays import Floats, Ints

Keys = NDArray[np.uint64]


def name_keys(names: Iterable[str]) -> Keys:
    """Return a key for each name."""
    digests = (blake2b(name.encode(errors="replace"), digest_size=8).digest() for name in names)
    return np.array([int.from_bytes(digest) for digest in digests], dtype=np.uint64)


def branch(keys: Keys, labels: ArrayLike) -> Keys:
    """An independent key for each label, by the SplitMix64 generator. The two broadcast."""
    steps = np.atleast_1d(labels).astype(np.uint64) + np.uint64(1)
    mixed = keys + steps * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return mixed ^ (mixed >> np.uint64(31))


def part_keys(
    seed: int, runs: Sequence[int], turbines: Iterable[str], parts: Iterable[str]
) -> Keys:
    """A key for each (run, turbine, part)."""
    by_run = branch(name_keys([f"seed {seed}"]), np.array(runs))
    return branch(branch(by_run[:, None], name_keys(turbines))[..., None], name_keys(parts))


def uniform(keys: Keys) -> Floats:
    """One number strictly between 0 and 1 for each key."""
    return ((keys >> np.uint64(12)) + 0.5) / 2.0**52


def normal(keys: Keys) -> Floats:
    """One standard normal number for each key."""
    from scipy.special import ndtri

    return ndtri(uniform(keys))


def age_at_failure(
    cumulative_hazard: Floats, keys: Keys, ages: Ints | None = None, past: float = 0.0
) -> Ints:
    """A part fails when its cumulative hazard has grown by an exponential draw.

    Parts of these `ages` have also survived the share `past` of their next period.
    """
    target = -np.log(uniform(keys))
    if ages is not None:
        parts = np.arange(ages.shape[1])
        so_far = np.where(ages > 0, cumulative_hazard[parts, ages - 1], 0)
        target += so_far + past * (cumulative_hazard[parts, ages] - so_far)
    by_part = zip(cumulative_hazard, target.T, strict=True)
    return np.array([hazard.searchsorted(draws, side="right") for hazard, draws in by_part]).T + 1


def new_lives(cumulative_hazard: Floats, parts: Ints, keys: Keys) -> Ints:
    """The same for new parts of different components, given in the components' order."""
    first_of_each_part = parts.searchsorted(np.arange(1, len(cumulative_hazard)))
    targets = np.split(-np.log(uniform(keys)), first_of_each_part)
    by_part = zip(cumulative_hazard, targets, strict=True)
    survived = [hazard.searchsorted(draws, side="right") for hazard, draws in by_part]
    return np.concatenate(survived) + 1
