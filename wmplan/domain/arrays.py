"""Names for the kinds of array that are passed around, and helpers for large ones."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_BATCH_CELLS = 500_000
_REUSED_BYTES = 16_000_000


@dataclass(frozen=True)
class NamedArrays:
    """Arrays of one shape, each a field of a subclass. Indexing it indexes them all."""

    @classmethod
    def zeros(cls, shape: tuple[int, ...], dtype: DTypeLike = float) -> Self:
        """Return arrays of zeros, which take no memory until they are used."""
        return cls(*[np.zeros(shape, dtype) for _ in fields(cls)])

    @classmethod
    def unstacked(cls, stacked: Floats, axis: int) -> Self:
        """Name the arrays that lie along one axis, in the order of the fields."""
        others = [other for other in range(stacked.ndim) if other != axis % stacked.ndim]
        return cls(*stacked.transpose(axis, *others))

    def map(self, change: Callable[[Floats], Floats]) -> Self:
        """Return the result of one function on each array."""
        return type(self)(*map(change, vars(self).values()))

    def __add__(self, other: Self) -> Self:
        return type(self)(*[array + getattr(other, name) for name, array in vars(self).items()])

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*[array[index] for array in vars(self).values()])

    def __setitem__(self, index: Any, other: Self) -> None:
        for name, array in vars(self).items():
            array[index] = getattr(other, name)


def reuse_freed_memory() -> None:
    """Have the allocator keep freed working arrays for the next ones, and not return them.

    glibc keeps up to twice the largest block that was ever freed, so this frees one, untouched.
    Without it, a loop over periods can spend a fifth of its time on page faults.
    """
    np.empty(_REUSED_BYTES, dtype=np.uint8)


def batches(count: int, cells_each: int) -> Iterator[slice]:
    """Cut `count` items into slices whose working arrays stay small."""
    size = max(1, _BATCH_CELLS // max(1, cells_each))
    return (slice(start, start + size) for start in range(0, count, size))


def distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """The distinct rows, and where each row is among them. Far quicker than `unique(axis=0)`."""
    if not len(rows):
        return rows, np.zeros(0, dtype=np.int64)
    least = rows.min()
    span = int(rows.max() - least) + 1
    if span ** rows.shape[1] < 2**62:  # each row fits one number, which sorts several times faster
        _, first, place = np.unique(
            (rows - least) @ span ** np.arange(rows.shape[1]),
            return_index=True,
            return_inverse=True,
        )
        return rows.take(first, axis=0), place
    order = np.lexsort(rows.T)
    ordered = rows[order]
    is_new = np.ones(len(rows), dtype=bool)
    is_new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    place = np.empty(len(rows), dtype=np.int64)
    place[order] = np.cumsum(is_new) - 1
    return ordered[is_new], place


def sum_after(values: Floats) -> Floats:
    """Along the last axis, the sum of all later entries. Small tails keep their precision."""
    sums = np.zeros_like(values)
    sums[..., :-1] = np.cumsum(values[..., :0:-1], axis=-1)[..., ::-1]
    return sums


def least_after(values: Floats, beyond: float) -> Floats:
    """Along the last axis, the least of all later entries and `beyond`."""
    least = np.full_like(values, beyond)
    least[..., :-1] = values[..., 1:]
    return np.minimum.accumulate(least[..., ::-1], axis=-1)[..., ::-1]


def across_parts(combine: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
    """Combine each row of (rows, parts). numpy's own reduction is slow on many short rows."""
    if len(values) < 20 * values.shape[1] or values.shape[1] > 8:
        return combine.reduce(values, axis=1)
    combined = values[:, 0].copy()
    for column in values.T[1:]:
        combine(combined, column, out=combined)
    return combined


def any_part(flags: Bools) -> Bools:
    return across_parts(np.logical_or, flags)
