"""An earlier plan's JSON, as written by this or any earlier release."""

import datetime
from collections import defaultdict
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from wmplan import limits
from wmplan.domain.changes import Snapshot, TurbineFacts, Work
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, listing
from wmplan.inputs.tables.text import decode, is_absent, read_bytes


class _Dated(BaseModel):
    farm: str | None = None
    status: str
    date: datetime.date | None
    end_date: datetime.date | None
    book_by: datetime.date | None = None

    def work(self, components: list[str]) -> Work | None:
        if self.date is None or self.end_date is None:
            return None
        return Work(self.status, self.date, self.end_date, tuple(components), self.book_by)


class _Listed(BaseModel):
    id: str
    components: list[str]


class _Turbine(_Dated, _Listed):
    failed: list[str]
    remaining_life: dict[str, Any] = {}
    last_replaced: dict[str, datetime.date] | None = None


class _Campaign(_Dated):
    turbines: list[_Listed]


class _Lifetime(BaseModel):
    component: str
    failures: int
    scale_years: float


class _Work(BaseModel):
    turbines: list[_Turbine]
    campaigns: list[_Campaign] = []


class _Plan(_Work):
    command: Literal["plan"]
    name: str
    as_of: datetime.date
    learned: list[_Lifetime] = []
    not_due: _Work | None = None


def read_previous(path: Path, spec: Spec) -> Snapshot | None:
    """Read an earlier plan, or return None if there is no such file yet.

    Raises InputError if it cannot be read, is damaged, or is the plan of another spec.
    """
    if is_absent(path):
        return None
    mend = (
        "it was left as it is; give an earlier `plan --output FILE.json` of this spec, or a "
        "new name"
    )
    try:
        plan = _Plan.model_validate_json(decode(read_bytes(path, limits.FILE_BYTES), path, []))
    except ValidationError as error:
        fault = error.errors()[0]
        place = "".join(f", {each}" for each in fault["loc"])
        raise InputError(
            f"--previous {path}{place}: not a whole plan ({fault['msg']}); {mend}"
        ) from None
    parts: list[_Work] = [plan, *([plan.not_due] if plan.not_due else [])]
    turbines = {each.id: _facts(each) for part in parts for each in part.turbines}
    if plan.name != spec.name:
        raise InputError(
            f"--previous {path}: it is the plan of {plan.name!r}, and not of {spec.name!r}; {mend}"
        )
    ours = {id for each in spec.turbines for id in (each.id, each.id.removeprefix(f"{each.farm}/"))}
    if turbines and ours.isdisjoint(turbines):
        raise InputError(
            f"--previous {path}: its turbines ({listing(list(turbines), 3)}) are another spec's; "
            f"{mend}"
        )
    campaigns = defaultdict(list)
    for campaign in [each for part in parts for each in part.campaigns]:
        names = [f"{each.id}/{name}" for each in campaign.turbines for name in each.components]
        if work := campaign.work(names):
            campaigns[campaign.farm].append(work)
    return Snapshot(
        as_of=plan.as_of,
        turbines=turbines,
        campaigns={
            farm: sorted(own, key=lambda each: each.date) for farm, own in campaigns.items()
        },
        learned={
            each.component: (each.failures, each.scale_years)
            for each in plan.learned
            if each.scale_years
        },
    )


def _facts(turbine: _Turbine) -> TurbineFacts:
    return TurbineFacts(
        farm=turbine.farm,
        status=turbine.status,
        work=turbine.work(turbine.components),
        failed=frozenset(turbine.failed),
        evidence=dict.fromkeys(turbine.remaining_life, ("evidence", None)),
        replaced=turbine.last_replaced,
    )
