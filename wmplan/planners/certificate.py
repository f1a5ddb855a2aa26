"""What is known of a plan's cost."""

from dataclasses import dataclass

PROOF_TOLERANCE = 1e-7  # relative; a smaller gap is rounding, or within what solvers resolve


@dataclass(frozen=True)
class Certificate:
    """A plan's cost beside a lower bound, which together say how good it is."""

    cost: float
    lower_bound: float
    timed_out: bool = False  # so another run may give another result

    def __post_init__(self) -> None:
        if self.lower_bound > self.cost + 1e-5 * abs(self.cost) + 1e-12:
            raise RuntimeError(f"the bound {self.lower_bound} exceeds the cost {self.cost}")
        if is_closed(self.cost, self.lower_bound):
            object.__setattr__(self, "lower_bound", self.cost)
            object.__setattr__(self, "timed_out", False)

    @property
    def gap(self) -> float:
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def status(self) -> str:
        return "optimal" if self.lower_bound == self.cost else "feasible"


def is_closed(cost: float, bound: float) -> bool:
    """Whether the bound is near enough to the cost to prove it optimal."""
    return bound >= cost - PROOF_TOLERANCE * abs(cost)
