"""A first spec's name. Calendars and `--previous` know a spec by it, so it must be its own."""

from collections.abc import Collection, Sequence
from hashlib import blake2b
from pathlib import Path

from wmplan.inputs.records.register import Registered

_MOST_FARMS_IN_A_NAME = 3


def journal_name(path: Path) -> str:
    """Name a spec's journal after it, since one folder may hold several specs."""
    return f"{path.stem}-journal.csv"


def spec_name(
    path: Path, turbines: Sequence[Registered] = (), farms: Collection[str | None] = ()
) -> str:
    """Name a spec after its register's farms, or else after its file, and add a tag of its own.

    Many farms are called "Phase 1", and many specs `farm.yaml`. The tag comes from the spec's place
    and its turbines, so that writing the same spec again gives the same name.
    """
    names = sorted(farm for farm in farms if farm)
    is_named = 0 < len(names) == len(farms) <= _MOST_FARMS_IN_A_NAME
    label = ", ".join(names) if is_named else path.stem
    facts = [str(path.absolute()), *sorted(f"{row.id} {row.commissioned}" for row in turbines)]
    tag = blake2b(ascii(facts).encode(), digest_size=3).hexdigest()
    return f"{label} ({tag})"
