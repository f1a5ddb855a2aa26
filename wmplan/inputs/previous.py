"""An earlier plan's JSON, as written by this or any earlier release."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter, ValidationError

from wmplan import limits
from wmplan.domain.plan.stored import StoredPlan
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, listing
from wmplan.inputs.tables.text import decode, is_absent, read_bytes

_MEND = (
    "it was left as it is; give an earlier `plan --output FILE.json` of this spec, or a new name"
)


@dataclass(frozen=True, kw_only=True)
class _PlanFile(StoredPlan):
    """A stored plan, with the key by which every command's JSON says whose it is."""

    command: Literal["plan"]


def read_previous(path: Path, spec: Spec) -> StoredPlan | None:
    """Read an earlier plan, or return None if there is no such file yet.

    Raises InputError if it cannot be read, is damaged, or is the plan of another spec.
    """
    if is_absent(path):
        return None
    text = decode(read_bytes(path, limits.FILE_BYTES), path, [])
    try:
        plan = TypeAdapter(_PlanFile).validate_json(text)
    except ValidationError as error:
        fault = error.errors()[0]
        place = "".join(f", {key}" for key in fault["loc"])
        raise InputError(
            f"--previous {path}{place}: not a whole plan ({fault['msg']}); {_MEND}"
        ) from None
    if plan.name != spec.name:
        raise InputError(
            f"--previous {path}: it is the plan of {plan.name!r}, and not of {spec.name!r}; {_MEND}"
        )
    theirs = list(dict.fromkeys(turbine.id for turbine in plan.all_turbines))
    if theirs and _ids_of(spec).isdisjoint(theirs):
        raise InputError(
            f"--previous {path}: its turbines ({listing(theirs, 3)}) are another spec's; {_MEND}"
        )
    return plan


def _ids_of(spec: Spec) -> set[str]:
    """Return the turbines' ids, also as they were before a second farm used the same ones."""
    ids = {turbine.id for turbine in spec.turbines}
    return ids | {turbine.id.removeprefix(f"{turbine.farm}/") for turbine in spec.turbines}
