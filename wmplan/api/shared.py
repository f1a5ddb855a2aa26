"""What the commands' functions share."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.calendar import Duration
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, listing, require_choice
from wmplan.inputs.records.register import Names
from wmplan.inputs.spec.values import parse_duration
from wmplan.planners.registry import POLICIES

DEFAULT_TIME_LIMIT = 30.0
SOLVERS = ("auto", "scip", "cp-sat")
TIMED_OUT = "the time limit cut the search, so a longer --time-limit may find a better plan"


def with_failures(spec: Spec, failed: Iterable[str]) -> Spec:
    """Mark each `[TURBINE/]COMPONENT` as failed."""
    turbines = list(spec.turbines)
    ids = Names("turbine", (turbine.id for turbine in turbines))
    components = Names("component", (part.name for part in spec.design.components))
    faults = []
    for text in [failed] if isinstance(failed, str) else failed:
        # Ids and component names may hold a slash themselves.
        splits = [(text[:at], text[at + 1 :]) for at, mark in enumerate(text) if mark == "/"]
        id, name = next(
            (split for split in [("", text), *splits] if components.find(split[1]) is not None),
            splits[-1] if splits else ("", text),
        )
        index = ids.find(id) if id else 0
        part = components.find(name)
        if not id and len(turbines) > 1:
            faults.append(f"--failed {text}: say on which turbine, as in {turbines[0].id}/{name}")
        elif index is None:
            faults.append(f"--failed {text}: {ids.complaint(id)}")
        elif part is None:
            faults.append(f"--failed {text}: {components.complaint(name)}")
        else:
            broken = tuple(was or at == part for at, was in enumerate(turbines[index].failed))
            turbines[index] = replace(turbines[index], failed=broken)
    if faults:
        raise InputError(*faults)
    return replace(spec, turbines=tuple(turbines))


def duration_option(option: str, value: str | float) -> Duration:
    try:
        return parse_duration(str(value))
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None


def last_due_period(spec: Spec, due_within: str | None) -> int | None:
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
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"--time-limit {time_limit}: expected zero or more seconds")
    return Deadline(default if time_limit is None else time_limit)


def unhonoured(spec: Spec, model: str, *keys: str) -> list[str]:
    """A warning for each of these keys that the spec uses and `model` cannot honour."""
    design, year = spec.design, spec.calendar.period.year()
    costs = [design.mobilization, design.corrective_mobilization]
    costs += [part.preventive_cost for part in design.components]
    costs += [part.corrective_cost for part in design.components]
    in_use = {
        "discount_rate": (spec.discount_rate, "undiscounted costs"),
        "lead_time": (spec.lead_time, "no lead time"),
        "value_loss": (any(part.value_loss for part in design.components), "no value loss"),
        "seasonal costs": (any(np.ptp(cost.over(year)) for cost in costs), "yearly means"),
        "waiting_cost": (spec.states_waiting_cost, "repair in the period of the failure"),
        "corrective_mobilization": (costs[0] != costs[1], "mobilization for every visit"),
        "farms": (spec.farms, "each turbine alone with no shared crew"),
        "signals": (spec.signals, "lifetimes and ages"),
        "access": (spec.site and spec.site.least_workable is not None, "every period as workable"),
    }
    if not (ignored := [key for key in keys if in_use[key][0]]):
        return []
    used = ", ".join(in_use[key][1] for key in ignored)
    hint = "; `wmplan farm plan` honours them" if {"farms", "signals"} & set(ignored) else ""
    return [f"{model} does not honour {', '.join(ignored)}; it used {used}{hint}"]


def one_turbine_warnings(spec: Spec, command: str, *keys: str) -> list[str]:
    """The spec's own warnings, and those of a command that plans each turbine by itself."""
    of_farms = unhonoured(spec, command, "farms", "signals", "access")
    return [*spec.warnings, *unhonoured(spec, command, *keys), *of_farms]


def model_warnings(spec: Spec, policy: str) -> list[str]:
    """Those of a command that solves one of the papers' models for each turbine."""
    return one_turbine_warnings(spec, policy, *POLICIES[policy].unhonoured, "waiting_cost")


def idle_failures(spec: Spec) -> list[str]:
    """A warning where failures were reported on turbines that get no plan."""
    idle = [each.id for each in spec.turbines if each.service != "in service" and any(each.failed)]
    return [f"{listing(idle)}: not in service, so no repair is planned"] if idle else []


def reasons_to_run_to_failure(spec: Spec, planned: Iterable[str] = ()) -> dict[str, str]:
    """By component, why replacing it early can never pay, where that is plain.

    A published model may replace such a part all the same, so `planned` ones are left out.
    """
    design, year = spec.design, spec.calendar.period.year()
    # A lone part pays for its own visit. Any other may join a visit for nothing.
    visit = design.mobilization.over(year).min() if len(design.components) == 1 else 0
    premium = max(design.corrective_mobilization.over(year).max() - visit, 0)
    reasons = {}
    for part in design.components:
        dearest_failure = part.corrective_cost.over(year).max() + premium
        if not part.lifetime.wears_out:
            reasons[part.name] = "it does not wear out, so a new one is no safer"
        elif part.preventive_cost.over(year).min() >= dearest_failure:
            reasons[part.name] = "its preventive cost is not below its corrective cost"
    for name in planned:
        reasons.pop(name, None)
    return reasons
