"""Every policy by name: the groups that it serves, and the keys that it cannot honour.

The command line reads this for its help, so a policy's own module is imported only when it runs.
"""

from dataclasses import dataclass
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from wmplan.deadline import Deadline
    from wmplan.domain.group import Group
    from wmplan.world.policy import GroupPolicy

OUR_PLANNER = "lifecycle"
BASELINE = "run-to-failure"


class Serves(Enum):
    """The groups that a policy can be run on."""

    ANY_GROUP = auto()
    WITH_A_VESSEL = auto()
    WITHOUT_A_VESSEL = auto()


@dataclass(frozen=True)
class PolicyEntry:
    """One policy of `simulate`."""

    function: str  # `module:name` within this package; it takes a group and a deadline
    serves: Serves = Serves.WITHOUT_A_VESSEL
    unhonoured: tuple[str, ...] = ()
    is_default: bool = True  # `simulate` runs it without being asked, where it applies
    has_tables: bool = False  # it solves every part for every end of life, which takes memory
    is_tuned: bool = False  # it is a simple rule whose settings are found for each farm

    def can_serve(self, *, has_vessel: bool) -> bool:
        """Tell whether it can be run on a group with a vessel, or on one without."""
        needed = Serves.WITH_A_VESSEL if has_vessel else Serves.WITHOUT_A_VESSEL
        return self.serves in (Serves.ANY_GROUP, needed)

    def prepare(self, group: "Group", deadline: "Deadline") -> "GroupPolicy":
        """Make the policy ready for a group."""
        module, _, name = self.function.partition(":")
        return getattr(import_module(f".{module}", __package__), name)(group, deadline)


_TIMELESS = ("discount_rate", "lead_time")
STANDING_POLICIES = ["age", "block", "modified-block"]
POLICIES = {
    OUR_PLANNER: PolicyEntry("choice:as_policy", Serves.ANY_GROUP, has_tables=True),
    "batch": PolicyEntry("campaign.tuning:batch", Serves.WITH_A_VESSEL, is_tuned=True),
    "calendar": PolicyEntry("campaign.tuning:calendar", Serves.WITH_A_VESSEL, is_tuned=True),
    "at-once": PolicyEntry("campaign.ruled:at_once", Serves.WITH_A_VESSEL),
    "nextpm": PolicyEntry("nextpm.planner:as_policy", unhonoured=(*_TIMELESS, "value_loss")),
    "renewal": PolicyEntry(
        "renewal.planner:as_policy", unhonoured=(*_TIMELESS, "seasonal costs"), has_tables=True
    ),
    "pmspic": PolicyEntry("pmspic.planner:as_policy", unhonoured=(*_TIMELESS, "value_loss")),
    "age": PolicyEntry("periodic.policies:by_age", unhonoured=_TIMELESS, is_default=False),
    "block": PolicyEntry("periodic.policies:by_block", unhonoured=_TIMELESS, is_default=False),
    "modified-block": PolicyEntry(
        "periodic.policies:by_modified_block", unhonoured=_TIMELESS, is_default=False
    ),
    BASELINE: PolicyEntry("choice:run_to_failure", Serves.ANY_GROUP),
}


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
