"""What every command's result can do."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:
    from pandas import DataFrame

    from wmplan.report.presenter import Presenter


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """It prints as its command does, and a notebook shows its tables."""

    # The files that were read beside a spec's own, and the JSON of an earlier result.
    other_files: tuple[Path, ...] = field(default=(), kw_only=True, compare=False)
    compared_with: Path | None = field(default=None, kw_only=True, compare=False)

    @property
    def input_files(self) -> tuple[Path, ...]:
        """The files that it was made from, which `save` does not replace."""
        of_spec = self.spec.files if hasattr(self, "spec") else ()
        earlier = [self.compared_with] if self.compared_with else []
        return (*of_spec, *self.other_files, *earlier)

    @property
    def whole(self) -> Self:
        """The result with nothing left out, where an option has cut it."""
        return self

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, with dates as text."""
        return self._presenter().as_json()

    def to_frame(self, name: str | None = None) -> "DataFrame":
        """The main table, or the one of that `name`, such as "campaigns" or "budget_years"."""
        return self._presenter().as_frame(name)

    def save(self, path: str | Path, format: str | None = None) -> None:
        """Write a file as `--output` does. Its ending picks the `format`."""
        self._presenter().save(Path(path), format)

    def __str__(self) -> str:
        return self._presenter().as_text()

    def __repr__(self) -> str:
        return self._presenter().in_brief()

    def _repr_html_(self) -> str:
        return self._presenter().as_html()

    def _presenter(self) -> "Presenter":
        # This is the one import that points up the layers. It is made only when a result is shown.
        from wmplan.report.presenter import Presenter

        return Presenter(self)


def data_of(result: Result) -> dict[str, Any]:
    """The keys of its JSON with their own types, and its warnings."""
    report = result._presenter().report
    return {**report.data, "warnings": list(report.warnings)}
