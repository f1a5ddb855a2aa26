"""What the commands' functions share."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.calendar import Duration
from wmplan.domain.plan.futility import Futility, futile_components
from wmplan.domain.service import Service
from wmplan.domain.spec import Spec
from wmplan.errors import CutShort, InputError, listing, require_choice
from wmplan.inputs.spec.values import parse_duration
from wmplan.planners.registry import POLICIES

Value = TypeVar("Value")

CONDITION_KEYS = ("findings", "signals", "monitoring", "booked", "campaign")
DEFAULT_TIME_LIMIT = 30.0
SOLVERS = ("auto", "scip", "cp-sat")
_FUTILE = {
    Futility.NO_WEAR: "it does not wear out, so a new one is no safer",
    Futility.NO_CHEAPER: "its preventive cost is not below its corrective cost",
}
TIMED_OUT = CutShort(
    "the time limit cut the search, so a longer --time-limit may find a better plan"
)


def parsed_option(option: str, text: str, parse: Callable[[str], Value]) -> Value:
    """An option's value. What `parse` refuses becomes an InputError that names the option."""
    try:
        return parse(text)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None


def duration_option(option: str, value: str | float) -> Duration:
    return parsed_option(option, str(value), parse_duration)


def last_due_period(spec: Spec, due_within: str | None) -> int | None:
    """The last period whose work must be ordered within `--due-within`."""
    if due_within is None:
        return None
    within = duration_option("--due-within", due_within)
    return spec.calendar.last_period_within(within, spec.order_time)


def require_service(spec: Spec) -> None:
    if not spec.in_service:
        raise InputError("no turbine is in service on the planning date; check life and the dates")


def require_between(option: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise InputError(f"{option} {value} is past the limit: expected {least:,} to {most:,}")


def require_seed(seed: int) -> None:
    require_between("--seed", seed, 0, 2**63)


def chosen_policies(policies: Iterable[str], known: Iterable[str]) -> list[str]:
    """Each once, in the order given."""
    names = list(dict.fromkeys([policies] if isinstance(policies, str) else policies))
    for name in names:
        require_choice("--policy", name, known)
    return names


def deadline_for(time_limit: float | None, default: float = DEFAULT_TIME_LIMIT) -> Deadline:
    """When a search must end, given `--time-limit` in seconds."""
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"--time-limit {time_limit}: expected zero or more seconds")
    return Deadline(default if time_limit is None else time_limit)


def unhonoured(spec: Spec, model: str, *keys: str) -> list[str]:
    """A warning for each of these keys that the spec uses and `model` cannot honour."""
    year, turbines = spec.calendar.period.year(), spec.in_service
    designs = [each.design for each in spec.by_type()]
    parts = [part for design in designs for part in design.components]
    visits = [(design.mobilization, design.corrective_mobilization) for design in designs]
    costs = [cost for part in parts for cost in (part.preventive_cost, part.corrective_cost)]
    costs += [cost for pair in visits for cost in pair]
    in_use = {
        "discount_rate": (spec.discount_rate, "undiscounted costs"),
        "lead_time": (spec.order_time.amount, "no lead time"),
        "value_loss": (any(part.value_loss for part in parts), "no value loss"),
        "seasonal costs": (any(np.ptp(cost.over(year)) for cost in costs), "yearly means"),
        "waiting_cost": (spec.states_waiting_cost, "no cost of waiting but lost revenue"),
        "corrective_mobilization": (any(a != b for a, b in visits), "mobilization for every visit"),
        "farms": (spec.crew and not spec.campaigns, "each turbine alone with no shared crew"),
        "signals": (any(each.signals for each in turbines), "lifetimes and ages"),
        "findings": (any(each.findings for each in turbines), "lifetimes and ages"),
        "monitoring": (any(part.monitoring for part in parts), "no alarms"),
        "booked": (any(each.bookings for each in turbines), "no bookings"),
        "downtime": (
            any(
                part.has_downtime and not each.revenue
                for each in designs
                for part in each.components
            ),
            "none, as only the farms state a revenue",
        ),
        "campaign": (spec.campaigns, "no shared vessel"),
        "access": (
            spec.site and spec.site.least_workable is not None and not spec.campaigns,
            "every period as workable",
        ),
    }
    if not (ignored := [key for key in keys if in_use[key][0]]):
        return []
    used = ", ".join(dict.fromkeys(in_use[key][1] for key in ignored))
    hint = ""
    if "farms" in ignored:
        hint = "; `wmplan farm plan` honours them"
    elif set(ignored) <= set(CONDITION_KEYS):
        hint = "; `wmplan plan` honours them"
    return [f"{model} does not honour {', '.join(ignored)}; it used {used}{hint}"]


def one_turbine_warnings(spec: Spec, command: str, *keys: str) -> list[str]:
    """The spec's own warnings, and those of a command that plans each turbine by itself."""
    of_farms = unhonoured(spec, command, "farms", "access")
    return [*spec.warnings, *unhonoured(spec, command, *keys), *of_farms]


def model_warnings(spec: Spec, policy: str) -> list[str]:
    """Those of a command that solves one of the papers' models for each turbine."""
    warnings = one_turbine_warnings(
        spec, policy, *POLICIES[policy].unhonoured, "waiting_cost", "downtime"
    )
    return warnings + unhonoured(spec, policy, *CONDITION_KEYS)


def idle_failures(spec: Spec) -> list[str]:
    """A warning where failures were reported on turbines that get no plan."""
    idle = [
        turbine.id
        for turbine in spec.turbines
        if turbine.service is not Service.IN_SERVICE and any(turbine.failed)
    ]
    return [f"{listing(idle)}: not in service, so no repair is planned"] if idle else []


def reasons_to_run_to_failure(spec: Spec, planned: Iterable[str] = ()) -> dict[str, str]:
    """Say, by component, why replacing it early can never pay. `planned` ones are left out."""
    return {name: _FUTILE[why] for name, why in futile_components(spec, planned).items()}
