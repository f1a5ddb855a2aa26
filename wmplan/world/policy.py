"""What a policy must answer to be followed through a life."""

from collections.abc import Iterator
from typing import Protocol

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.cohort import State
from wmplan.world.steps import Bill, Step
from wmplan.world.trace import TraceEntry


class TurbinePolicy(Protocol):
    """A policy for turbines that are visited one by one.

    Each row of `state` is one turbine in one run, at the end of period `now`.
    """

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        """Return the period of the next planned visit, or NEVER, and its parts.

        A period with no parts is no visit: the policy is just asked again then.
        """

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        """Return all the parts to replace at a failure or a visit. `planned` were due now."""


class GroupPolicy(Protocol):
    """A policy that is ready for one group. It holds values only, so it can go to a worker."""

    @property
    def timed_out(self) -> bool:
        """Whether time ran out while it was made ready."""

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Bill]:
        """Follow the group through these runs."""

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        """Return the first run of a turbine, if it is one of the group's."""
