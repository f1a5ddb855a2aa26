"""The policies of `simulate`, made ready for each group of a fleet."""

from dataclasses import replace
from functools import partial

from wmplan.api.shared import TIMED_OUT, deadline_for, unhonoured
from wmplan.domain.group import Group
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, listing
from wmplan.parallel import Workers, no_progress
from wmplan.planners.registry import BASELINE, POLICIES
from wmplan.world.policy import GroupPolicy


def policies_to_run(spec: Spec, asked: list[str]) -> list[str]:
    """Return those that were asked for, or else the usual ones, and running to failure."""
    has_vessel = any(group.campaign for group in spec.groups())
    suitable = [name for name, entry in POLICIES.items() if entry.can_serve(has_vessel=has_vessel)]
    unsuitable = [name for name in asked if name not in suitable]
    if unsuitable:
        if has_vessel:
            why = "plans each turbine by itself, and cannot share a vessel"
        else:
            why = "books a vessel, and the spec has no `campaign`"
        raise InputError(f"--policy {unsuitable[0]} {why}; choose from {', '.join(suitable)}")
    usual = [name for name in suitable if POLICIES[name].is_default]
    return list(dict.fromkeys([*(asked or usual), BASELINE]))


def prepare_policies(
    spec: Spec, asked: list[str], time_limit: float | None, workers: Workers, warnings: list[str]
) -> dict[str, list[GroupPolicy]]:
    """Make each policy ready for each group. One that is refused is left out, unless asked for."""
    deadline_for(time_limit)  # a bad limit is the user's fault, and no reason to leave a policy out
    groups = spec.groups()
    without_vessels = spec.without_campaigns()
    prepared: dict[str, list[GroupPolicy]] = {}
    for name in policies_to_run(spec, asked):
        try:
            prepared[name] = [
                _without_a_vessel(name, group, time_limit, warnings)
                for group in groups
                if not group.campaign
            ]
        except InputError as error:
            if asked:
                raise
            warnings.append(f"left out {name}: {error}")
            continue
        # The simulation holds every policy to the lead time, though a paper's plans without it.
        ignored = [key for key in POLICIES[name].unhonoured if key != "lead_time"]
        warnings += unhonoured(without_vessels, f"the {name} policy", *ignored)

    tasks = [(name, group) for name in prepared for group in groups if group.campaign]
    if tasks:
        quiet_workers = replace(workers, progress=no_progress)
        policies = quiet_workers.map(partial(_with_a_vessel, time_limit), tasks)
        for (name, _), policy in zip(tasks, policies, strict=True):
            prepared[name].append(policy)
    return prepared


def _with_a_vessel(time_limit: float | None, task: tuple[str, Group]) -> GroupPolicy:
    name, group = task
    return POLICIES[name].prepare(group, deadline_for(time_limit))


def _without_a_vessel(
    name: str, group: Group, time_limit: float | None, warnings: list[str]
) -> GroupPolicy:
    entry = POLICIES[name]
    if not entry.can_serve(has_vessel=False):
        ids = listing([turbine.id for turbine in group.fleet.in_service], 4)
        warnings.append(f"under {name}, {ids} run to failure, as their farm has no campaign")
        entry = POLICIES[BASELINE]
    policy = entry.prepare(group, deadline_for(time_limit))
    if policy.timed_out:
        warnings.append(f"{name}: {TIMED_OUT}")
    return policy
