"""Every policy by name: its help, the keys that it cannot honour, and how it is prepared.

The command line reads this for its help, so a policy's own module is imported only when it runs.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from wmplan.deadline import Deadline
    from wmplan.domain.fleet import Fleet
    from wmplan.world.policy import Prepared

BASELINE = "run-to-failure"


@dataclass(frozen=True)
class Entry:
    """Functions are given as `module:name`, and take a fleet."""

    alone: str | None  # for turbines of one design that share nothing; it takes a deadline too
    unhonoured: tuple[str, ...] = ()
    is_default: bool = True  # `simulate` runs it without being asked, where it applies
    with_vessel: str | None = None  # for a farm that shares a vessel
    has_tables: bool = False  # it solves every part for every end of life, which takes memory

    def prepare(self, fleet: "Fleet", deadline: "Deadline") -> "Prepared":
        return _function(f"planners.{self.alone}")(fleet, deadline)

    def prepare_farm(self, fleet: "Fleet") -> Any:
        return _function(f"planners.campaign.{self.with_vessel}")(fleet)


def _function(path: str) -> Any:
    module, _, name = path.partition(":")
    return getattr(import_module(f"wmplan.{module}"), name)


_TIMELESS = ("discount_rate", "lead_time")
POLICIES = {
    "lifecycle": Entry(
        "lifecycle.planner:as_policy", with_vessel="policies:lifecycle", has_tables=True
    ),
    "batch": Entry(None, with_vessel="policies:batch"),
    "calendar": Entry(None, with_vessel="policies:calendar"),
    "nextpm": Entry("nextpm.planner:as_policy", (*_TIMELESS, "value_loss")),
    "renewal": Entry("renewal.planner:as_policy", (*_TIMELESS, "seasonal costs"), has_tables=True),
    "pmspic": Entry("pmspic.planner:as_policy", (*_TIMELESS, "value_loss")),
    "age": Entry("periodic.policies:by_age", _TIMELESS, is_default=False),
    "block": Entry("periodic.policies:by_block", _TIMELESS, is_default=False),
    "modified-block": Entry("periodic.policies:by_modified_block", _TIMELESS, is_default=False),
    BASELINE: Entry("by_age:run_to_failure", with_vessel="policies:run_to_failure"),
}
STANDING_POLICIES = [name for name, each in POLICIES.items() if "periodic" in str(each.alone)]


@dataclass(frozen=True)
class CrewRule:
    """A policy of the `farm` commands."""

    grouping: Literal["free", "single", "together"] = "free"  # the parts of one turbine visit
    binds_repairs: bool = False  # whether the grouping holds for failed parts too
    timing: Literal["condition", "age", "failure"] = "condition"


CREW_RULES = {
    "mc-cbom": CrewRule(),
    "sc-cbm1": CrewRule("single", binds_repairs=True),
    "sc-cbm2": CrewRule("single"),
    "bc-cbom1": CrewRule("together", binds_repairs=True),
    "bc-cbom2": CrewRule("together"),
    "periodic": CrewRule(timing="age"),
    "reactive": CrewRule(timing="failure"),
}
