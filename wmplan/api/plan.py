"""`plan`: what to replace next on each turbine, when, and what that saves."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from wmplan.api import plan_assembly
from wmplan.api.memory import require_room_to_plan
from wmplan.api.plan_results import Plan
from wmplan.api.shared import duration_option, parsed_option, require_seed
from wmplan.domain.group import Group, pooled
from wmplan.domain.spec import Spec
from wmplan.inputs.previous import read_previous
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.inputs.spec.reported import with_reported
from wmplan.inputs.spec.targets import Targets
from wmplan.parallel import Progress, Workers, no_progress
from wmplan.planners.choice import advise, vessels_to_cancel
from wmplan.planners.group import GroupAdvice


def plan(
    spec: SpecLike,
    *,
    failed: Iterable[str] = (),
    findings: Iterable[str] = (),
    due_within: str | None = None,
    seed: int = 0,
    jobs: int = 1,
    previous: str | Path | None = None,
    explain: str | None = None,
    progress: Progress = no_progress,
) -> Plan:
    """Plan each turbine's next visit, and each farm's campaigns, with the lifecycle planner.

    `spec` is a loaded spec, a path or a mapping.
    `failed` lists broken parts as "T07/gearbox", and `findings` as "T07/gearbox=3 to 9 months".
    `due_within`, such as "6 months", keeps only the work that must be ordered by then. `previous`
    is an earlier plan's JSON file to compare with, and `explain` is a turbine whose plan to
    explain. `seed` fixes the simulated lives behind the saving, and `jobs` is a number of worker
    processes.
    """
    require_seed(seed)
    spec = with_reported(as_spec(spec), failed=failed, findings=findings)
    require_room_to_plan(spec)
    within = None if due_within is None else duration_option("--due-within", due_within)
    explained = None if explain is None else _id_of(explain, spec)
    earlier = read_previous(Path(previous), spec) if previous else None

    groups = spec.groups()
    to_cancel = [vessel for group in groups for vessel in vessels_to_cancel(group)]
    if to_cancel:
        for vessel in to_cancel:
            spec = spec.without_booking(vessel.farm, vessel.booking)
        groups = spec.groups()
    advised = _advised(pooled(groups), seed, Workers(jobs, progress=progress))
    result = plan_assembly.whole_plan(spec, groups, advised, to_cancel, seed, within)
    if previous:
        result = plan_assembly.compared(result, earlier, previous)
    if within is not None:
        result = plan_assembly.only_due(result, within, earlier)
    if explained is not None:
        result = plan_assembly.explaining(result, explained)
    return result


def _id_of(written: str, spec: Spec) -> str:
    row = parsed_option("--explain", written, Targets(spec.turbines).turbine)
    return spec.turbines[row].id


def _advised(groups: list[Group], seed: int, workers: Workers) -> list[tuple[Group, GroupAdvice]]:
    """Have each group's planner advise it."""
    fleet_size = sum(len(group.fleet.turbines) for group in groups)
    advise_group = partial(advise, fleet_size, seed)
    # The tables of the untied turbines can be too large to send back from a worker.
    advised = [(group, advise_group(group)) for group in groups if not group.is_tied]
    tied = [group for group in groups if group.is_tied]
    if tied:
        advised += zip(tied, workers.map(advise_group, tied), strict=True)
    return advised
