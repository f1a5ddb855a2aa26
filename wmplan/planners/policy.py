"""What a planner must answer to be followed through a life."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.fleet import Cohort, Fleet, cohorts
from wmplan.domain.problem import NEVER


class Policy(Protocol):
    """Each row of `ages` (turbines or runs, parts) is one turbine at the end of period `now`."""

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        """The period of the next planned visit, or NEVER, and its parts.

        A period with no parts is no visit: the policy is just asked again then.
        """

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        """The parts to replace beside the failed ones. `booked` were planned for this period."""


Assignment = Sequence[tuple[Cohort, Policy]]  # one policy, made ready for each part of the fleet


@dataclass(frozen=True)
class Prepared:
    assignment: Assignment
    timed_out: bool = False


class RunToFailure:
    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        return np.full(len(ages), NEVER), np.zeros(ages.shape, dtype=bool)

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return np.zeros_like(failed)


def for_each_cohort(fleet: Fleet, policy: Callable[[Cohort], Policy]) -> Prepared:
    return Prepared([(each, policy(each)) for each in cohorts(fleet.in_service)])


def run_to_failure(fleet: Fleet, deadline: Deadline) -> Prepared:
    return for_each_cohort(fleet, lambda cohort: RunToFailure())
