"""A data frame in place of a file. It is read by the same rules, as if it were a sheet."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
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
        """The header first. An index is a column too, if it has a name or holds more than
        numbers."""
        frame = self.data
        if any(frame.index.names) or frame.index.dtype.kind not in "iu":
            frame = frame.reset_index(drop=frame.index.name in frame.columns)
        yield [" ".join(map(str, each)) if isinstance(each, tuple) else each for each in frame]
        filled = frame.astype(object).where(frame.notna(), "")
        yield from map(list, filled.itertuples(index=False, name=None))


Source = Path | Frame
FileOrFrame = str | Path | DataFrame


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def source_from(given: FileOrFrame, name: str) -> Source:
    """`name` is what messages call a frame."""
    return Frame(name, given) if is_frame(given) else Path(str(given))
