"""What a planner must answer to be followed through a life."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.cohort import Cohort, State


class Policy(Protocol):
    """Each row of `state` is one turbine in one run, at the end of period `now`."""

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        """The period of the next planned visit, or NEVER, and its parts.

        A period with no parts is no visit: the policy is just asked again then.
        """

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        """At a failure or a planned visit, all the parts to replace. `planned` were due now."""


Assignment = Sequence[tuple[Cohort, Policy]]  # one policy, made ready for each part of the fleet


@dataclass(frozen=True)
class Prepared:
    """A policy made ready for a fleet, and whether time ran out while it was."""

    assignment: Assignment
    timed_out: bool = False
