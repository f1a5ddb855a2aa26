"""What a planner advises for one turbine, whichever algorithm it uses, and its other choices."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar

from wmplan.domain.estimate import Estimate

SLACK = 0.01  # choices are as good as each other while they differ by this share of the work's cost


@dataclass(frozen=True)
class Visit:
    """The next work on a turbine, as any planner advises it."""

    period: int | None  # None: no work is planned
    components: tuple[str, ...]


@dataclass(frozen=True)
class RepairCase:
    """Whether repairing a failed turbine in period 1 pays, in money of that period."""

    cost: float  # the failed parts and the mobilization, without the downtime
    earns_back: float  # the revenue of the remaining life, less the downtime and later work
    lost_revenue: float  # until the advised repair, or else the end of life, in today's money


@dataclass(frozen=True)
class LikelyFailure:
    """What to expect where a visit's parts will probably not last until it."""

    CHANCE: ClassVar[float] = 0.5  # above which a failure is probable

    components: tuple[str, ...]  # each that will probably fail, or else the likeliest
    chance: float  # that any part of the visit does
    cash: float  # for the same work, with those components failed


@dataclass(frozen=True)
class Advice(Visit):
    """One turbine's next visit, with the figures that a report gives."""

    cost: float | None  # as paid in that period: the cash, and the revenue lost in the work
    failure_probability: float  # up to the visit; with none planned, up to the end of life
    as_good: tuple[int, int] | None  # the first and last period that cost almost the same
    overdue: bool  # best done at once
    cost_to_go: float  # the planner's own estimate for the remaining life
    repair: RepairCase | None = None  # for a failed turbine that has a revenue
    is_grouped: bool = False  # visited only since the vessel is there
    cash: float | None = None  # for the parts and the mobilization
    lost_revenue: float | None = None  # in the work, and by a stopped turbine until then
    likely_failure: LikelyFailure | None = None

    @classmethod
    def no_visit(
        cls, failure_probability: float, cost_to_go: float, repair: RepairCase | None = None
    ) -> "Advice":
        """Return the advice to plan nothing."""
        return cls(
            period=None,
            components=(),
            cost=None,
            failure_probability=failure_probability,
            as_good=None,
            overdue=False,
            cost_to_go=cost_to_go,
            repair=repair,
        )


@dataclass(frozen=True)
class PartCase:
    """Why one part is on a visit's list, or off it."""

    name: str
    age: int  # in periods, at the start of period 1
    chance_of_failing: float  # by itself, up to the visit or else the end of life
    is_listed: bool
    extra_if_changed: float | None  # of dropping or adding it; None where that is no choice
    median_life: float  # of such parts, in periods
    can_be_changed: bool  # it has not failed, is not booked, and is not the only one listed
    standard_error: float | None = None  # of that extra cost, where it is simulated

    def simulated(self, extra: Estimate) -> "PartCase":
        """Return the case with a simulated cost of changing it."""
        return replace(self, extra_if_changed=extra.mean, standard_error=extra.standard_error)


@dataclass(frozen=True)
class Alternatives:
    """What a turbine's other choices would add, over its remaining life and in today's money."""

    parts: tuple[PartCase, ...]
    extra_by_period: dict[int, float]  # of having the visit in other periods
    extra_if_skipped: float | None  # of planning no visit until something fails
    # Where those are simulated, their standard errors.
    error_by_period: dict[int, float | None] = field(default_factory=dict)
    error_if_skipped: float | None = None

    @classmethod
    def simulated(
        cls,
        parts: tuple[PartCase, ...],
        by_period: Mapping[int, Estimate],
        if_skipped: Estimate | None,
    ) -> "Alternatives":
        """Return alternatives that were priced by simulation."""
        return cls(
            parts,
            extra_by_period={period: extra.mean for period, extra in by_period.items()},
            extra_if_skipped=if_skipped.mean if if_skipped else None,
            error_by_period={period: extra.standard_error for period, extra in by_period.items()},
            error_if_skipped=if_skipped.standard_error if if_skipped else None,
        )

    @classmethod
    def of_parts_only(cls, parts: tuple[PartCase, ...]) -> "Alternatives":
        """Return the alternatives to a visit that can be neither moved nor skipped."""
        return cls(parts, extra_by_period={}, extra_if_skipped=None)
