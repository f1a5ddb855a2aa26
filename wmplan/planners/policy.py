"""What a planner must answer to be followed through a life."""

from typing import Protocol

from wmplan.domain.arrays import Bools, Ints


class Policy(Protocol):
    """Each row of `ages` (turbines or runs, parts) is one turbine at the end of period `now`."""

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        """The period of the next planned visit, or NEVER, and its parts.

        A period with no parts is no visit: the policy is just asked again then.
        """

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        """The parts to replace beside the failed ones. `booked` were planned for this period."""
