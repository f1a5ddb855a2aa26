"""The policies of `simulate`, made ready for a fleet."""

from dataclasses import replace
from functools import partial

from wmplan.api.shared import TIMED_OUT, deadline_for, unhonoured
from wmplan.domain.fleet import Fleet
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, listing
from wmplan.parallel import Workers, no_progress
from wmplan.planners.campaign.policies import FreeVessel, shares_nothing
from wmplan.planners.registry import BASELINE, POLICIES
from wmplan.simulation.comparison import Unit
from wmplan.world.own_visits import Alone


def policies_to_run(spec: Spec, asked: list[str]) -> list[str]:
    """Return those that were asked for, or else the usual ones, and running to failure."""
    has_vessel = any(turbine.farm in spec.campaigns for turbine in spec.in_service)
    suitable = [
        name for name, each in POLICIES.items() if (each.with_vessel if has_vessel else each.alone)
    ]
    for name in [each for each in asked if each not in suitable]:
        why = (
            "plans each turbine by itself, and cannot share a vessel"
            if has_vessel
            else "books a vessel, and the spec has no `campaign`"
        )
        raise InputError(f"--policy {name} {why}; choose from {', '.join(suitable)}")
    usual = [name for name in suitable if POLICIES[name].is_default]
    return list(dict.fromkeys([*(asked or usual), BASELINE]))


def prepare_policies(
    spec: Spec, asked: list[str], time_limit: float | None, workers: Workers, warnings: list[str]
) -> dict[str, list[Unit]]:
    """Make each policy ready. One that is refused is left out, unless it was asked for."""
    farms = [fleet for farm, fleet in spec.by_farm().items() if farm in spec.campaigns]
    prepared: dict[str, list[Unit]] = {}
    for name in policies_to_run(spec, asked):
        try:
            prepared[name] = [*_alone(spec.without_campaigns(), name, time_limit, warnings)]
        except InputError as error:
            if asked:
                raise
            warnings.append(f"left out {name}: {error}")
    tasks = [(name, fleet) for name in prepared for fleet in farms]
    units = (
        replace(workers, progress=no_progress).map(partial(_farm, time_limit), tasks)
        if tasks
        else ()
    )
    for (name, _), unit in zip(tasks, units, strict=True):
        prepared[name].append(unit)
    return prepared


def _farm(time_limit: float | None, task: tuple[str, Spec]) -> Unit:
    name, fleet = task
    if POLICIES[name].alone and shares_nothing(fleet):
        return FreeVessel(_alone(fleet, name, time_limit, []))
    return POLICIES[name].prepare_farm(fleet)


def _alone(spec: Spec, name: str, time_limit: float | None, warnings: list[str]) -> list[Alone]:
    fleets: list[Fleet] = [*spec.by_design()]
    entry, deadline, units = POLICIES[name], deadline_for(time_limit), []
    if fleets and not entry.alone:
        ids = listing([each.id for each in spec.in_service], 4)
        warnings.append(f"under {name}, {ids} run to failure, as their farm has no campaign")
        entry = POLICIES[BASELINE]
    for done, fleet in enumerate(fleets):
        problem, own = (
            fleet.problem(),
            entry.prepare(fleet, deadline.share(1 / (len(fleets) - done))),
        )
        units += [Alone(problem, *each) for each in own.assignment]
        if own.timed_out and f"{name}: {TIMED_OUT}" not in warnings:
            warnings.append(f"{name}: {TIMED_OUT}")
    warnings += unhonoured(spec, f"the {name} policy", *entry.unhonoured)
    return units
