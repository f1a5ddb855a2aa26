"""A data frame in place of a file. It is read by the same rules, as if it were a sheet."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from numbers import Integral
from pathlib import Path
from typing import Any, Protocol


class DataFrame(Protocol):
    """A pandas frame. Naming it this way spares every other run the import."""

    def itertuples(self, *arguments: Any, **options: Any) -> Any: ...


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    name: str
    data: Any

    def __repr__(self) -> str:
        return f"<frame {self.name}>"

    def rows(self) -> Iterator[list[object]]:
        """Yield the header, and then the rows."""
        frame = _with_its_index(self.data)
        names = [" ".join(map(str, each)) if isinstance(each, tuple) else each for each in frame]
        filled = frame.astype(object).where(frame.notna(), "")
        columns = [filled.iloc[:, position].tolist() for position in range(len(names))]
        yield [
            f"{name} (days)" if any(isinstance(cell, timedelta) for cell in column) else name
            for name, column in zip(names, columns, strict=True)
        ]
        yield from (list(map(_cell, row)) for row in zip(*columns, strict=True))


def _with_its_index(frame: Any) -> Any:
    """Make columns of the index, if it has a name or holds more than numbers."""
    if not any(frame.index.names) and frame.index.dtype.kind in "iu":
        return frame
    own = [level for level, name in enumerate(frame.index.names) if name not in frame.columns]
    return frame.reset_index(level=own) if own else frame


def _cell(value: object) -> object:
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return str(value)  # unlike a spreadsheet's, a frame's long integers are exact
    return value


Source = Path | Frame
FileOrFrame = str | Path | DataFrame


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def is_null(value: object) -> bool:
    """Tell whether a value is None, or what pandas leaves in an empty cell."""
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return True
    return value is None or (isinstance(value, float) and math.isnan(value))


def source_from(given: FileOrFrame, name: str) -> Source:
    """`name` is what messages call a frame."""
    return Frame(name, given) if is_frame(given) else Path(str(given))
