"""What a run would take of the machine's memory, so that one past a limit is refused at once.

Each estimate counts the arrays that grow with the fleet. The limits leave room for everything else
within 4 GB, which `scripts/benchmark --only limits` measures.
"""

from collections.abc import Sequence

from wmplan import limits
from wmplan.domain.fleet import Fleet
from wmplan.domain.group import Group
from wmplan.domain.spec import Spec
from wmplan.planners.campaign.heuristics import length_of_the_look_ahead
from wmplan.planners.campaign.size import require_within_limits
from wmplan.planners.registry import BASELINE, OUR_PLANNER, POLICIES
from wmplan.simulation.ledger import SAMPLED_RUNS

_MEGABYTE = 1e6
_NUMBER = 8  # bytes
_SHORTEN = "use a longer period, or plan the fleet in parts"
_BUDGET_AS_RUNS = 50  # the finished budget takes about as much as this many sampled runs


def require_room_to_plan(spec: Spec, policies: Sequence[str] = (OUR_PLANNER,)) -> None:
    """Raise InputError if these policies' tables would be too large."""
    groups = spec.groups()
    megabytes = sum(_tables(spec.name, group, policies) for group in groups)
    if BASELINE not in policies:  # `plan` prepares it for one tied group at a time
        tied = (group for group in groups if group.is_tied)
        megabytes += max((_tables(spec.name, group, [BASELINE]) for group in tied), default=0)
    subject = f"{spec.name}: the planner's tables for the whole fleet"
    mend = _SHORTEN
    if len(policies) > 1:
        subject += f" under {len(policies)} policies"
        mend = f"name fewer with --policy, {_SHORTEN}"
    limits.FLEET_TABLES.check(megabytes, subject, mend)
    if "pmspic" in policies:
        require_room_for_calendars(spec)


def require_room_for_runs(spec: Spec, policies: int, runs: int) -> None:
    """Raise InputError if what a simulation keeps of its runs would be too large."""
    farms = len({turbine.farm for turbine in spec.in_service})
    periods = max(turbine.remaining for turbine in spec.in_service)
    years = periods / spec.calendar.period.per_year + 1
    budget = 3 * (farms + 1) * years  # cash, lost revenue and their sum, also for the whole fleet
    spares = 2 * _failures_that_need_spares(spec)  # each has a run and a time
    sampled = min(runs, SAMPLED_RUNS)
    totals = 2 * runs  # by chunk, and joined
    numbers = policies * (totals + sampled * (budget + spares)) + _BUDGET_AS_RUNS * budget
    limits.KEPT_OF_RUNS.check(
        numbers * _NUMBER / _MEGABYTE,
        f"{spec.name}: {runs:,} runs of {policies} policies on {farms:,} farms",
        "use fewer --runs, name fewer policies with --policy, or simulate the fleet in parts",
    )


def require_room_for_calendars(spec: Spec) -> None:
    """Raise InputError if a fixed calendar for every turbine would be too large."""
    flags = sum(len(turbine.ages) * turbine.remaining for turbine in spec.in_service)
    limits.FLEET_TABLES.check(flags / _MEGABYTE, f"{spec.name}: the calendars", _SHORTEN)


def require_room_to_sweep(spec: Spec, points: int) -> None:
    """Raise InputError if this many specs like this one would be too large."""
    parts = sum(len(turbine.ages) for turbine in spec.turbines)
    subject = f"a sweep of {points:,} points"
    limits.SWEEP_TURBINES.check(points * len(spec.turbines), subject, "use fewer values")
    limits.FLEET_PARTS.check(points * parts, subject, "use fewer values")


def require_room_for_answers(first: object, points: int) -> None:
    """Raise InputError if this many answers like a sweep's first would be too large."""
    megabytes = points * len(repr(first)) / _MEGABYTE
    limits.SWEEP_RESULTS.check(megabytes, f"a sweep of {points:,} points", "use fewer values")


def _tables(name: str, group: Group, policies: Sequence[str]) -> float:
    """Return the megabytes that these policies take for one group."""
    with_tables = sum(POLICIES[policy].has_tables for policy in policies)
    others = sum(policy != OUR_PLANNER for policy in policies)
    megabytes = 0.0
    if group.is_tied:
        require_within_limits(group)
        with_tables += BASELINE in policies  # there it is the campaign planner too
        megabytes += with_tables * _look_ahead(group)
    for design in group.fleet.by_design():
        # Where more than ages matter, each other policy needs our planner's tables to react.
        reacting = 0 if group.is_tied or design.only_ages_matter else others
        megabytes += _checked_arrays(name, design, len(policies), with_tables + reacting)
    return megabytes


def _checked_arrays(name: str, fleet: Fleet, policies: int, sets_of_tables: int) -> float:
    """Return the megabytes that one design takes. Raises InputError if it alone is too large."""
    turbines = fleet.in_service
    parts = len(fleet.design.components)
    ends = len({turbine.remaining for turbine in turbines})
    forecasts = sum(len(turbine.forecasts) for turbine in turbines)
    periods = max(fleet.life, *(max(turbine.remaining, *turbine.ages) for turbine in turbines))
    row = periods * _NUMBER / _MEGABYTE
    tables = ends * (4 * parts + 2) * row if sets_of_tables else 0  # the arrays of `SolvedDesign`
    costs = (6 * parts + 8) * row  # the arrays of `Problem`, which run to twice the life
    evidence = 3 * forecasts * row  # a cohort and its planners each hold a forecast
    sizes = f"different ends of life: {ends:,}; components: {parts}; periods: {periods:,}"
    if forecasts:
        sizes += f"; findings and signals: {forecasts:,}"
    subject = f"{name}: the planner's tables ({sizes})"
    limits.DESIGN_TABLES.check(tables + costs + evidence, subject, _SHORTEN)
    return sets_of_tables * tables + policies * (costs + evidence)


def _look_ahead(group: Group) -> float:
    """Return the megabytes that the campaign planner keeps of one group, beside its tables."""
    year = group.fleet.calendar.period.in_year
    horizon = min(group.periods, length_of_the_look_ahead(year, group.vessel.notice))
    return 6 * group.periods * horizon * _NUMBER / _MEGABYTE


def _failures_that_need_spares(fleet: Fleet) -> float:
    """Return about how many failures of parts with a delivery time one run holds."""
    return sum(
        turbine.remaining / max(part.lifetime.mean, 1)
        for turbine in fleet.in_service
        for part in turbine.design.components
        if part.delivery
    )
