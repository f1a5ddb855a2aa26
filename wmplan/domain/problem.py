"""One turbine's remaining life as arrays: what the planners and the simulation work on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part
from wmplan.domain.costs import Costs
from wmplan.domain.design import Design
from wmplan.domain.forecast import by_age

NEVER = 10**9  # the period of a visit that is not planned


@dataclass(frozen=True)
class Problem(Costs):
    """Costs are indexed by period, from 0, and run on past the end of life."""

    design: Design
    periods: int  # the last period of the turbine's life
    life: int  # a new turbine's periods
    oldest: int  # no part is older than this at the start
    year: int  # periods in a year
    discount: float = 1.0  # the weight of one period ahead
    lead_time: int = 0  # work that is ordered in period t can be done in period t + this
    first_lead_time: int = 0  # the periods that no order of the planning date can reach
    periods_with_parts: tuple[int, ...] = ()  # the booked campaigns that parts can still reach
    past: float = 0.0  # the share of period 1 that lies before the planning date
    notice: int = 0  # of its vessel, in whole periods
    rounding: float = 0.0  # what the stated notice is longer than that; it can be below zero

    @cached_property
    def log_survival_steps(self) -> Floats:
        """The log of the chance to survive one more period: (parts, ages)."""
        count = self.oldest + self.periods + 2
        return np.array([lifetime.log_survival_steps(count) for lifetime in self.lifetimes])

    def steps_in_place(self, part: int, ages: Ints, periods: int) -> Floats:
        """Return the same for parts in place, to which past days are no risk: (ages, periods)."""
        steps = by_age(self.lifetimes[part], ages, periods)
        steps[:, 0] *= 1 - self.past
        return steps

    @cached_property
    def standing_loss(self) -> Floats:
        """What a turbine loses that starts each period down. Days that are past do not count."""
        loss = self.revenue.copy()
        loss[1] *= 1 - self.past
        return loss

    @cached_property
    def cycle(self) -> int | None:
        """The periods after which all costs repeat, if they do so exactly."""
        costs = self.by_period
        for shift in (1, self.year):
            if shift < costs.shape[1] and np.allclose(
                costs[:, shift:], costs[:, :-shift], rtol=1e-12, atol=0
            ):
                return shift
        return None

    @property
    def may_stand(self) -> bool:
        """Whether a failed turbine may be left standing. That has a price only with a revenue."""
        return self.design.revenue is not None

    @cached_property
    def downtimes(self) -> tuple[Floats, Floats]:
        """In periods, by part: of a planned replacement, and of a repair."""
        parts = self.design.components
        return (
            np.array([part.preventive_downtime for part in parts]),
            np.array([part.corrective_downtime for part in parts]),
        )

    @cached_property
    def waiting_in_downtime(self) -> Floats:
        """Each component's `waiting_in_downtime`."""
        return np.array([part.waiting_in_downtime for part in self.design.components])

    @cached_property
    def has_downtime(self) -> bool:
        """Whether work loses any revenue, beyond the whole periods that a turbine stands."""
        return self.may_stand and bool(self.rounding or np.any(self.downtimes))

    @cached_property
    def monitoring(self) -> tuple[Floats, Ints]:
        """By part: the share of failures that raise an alarm, and the periods of warning."""
        systems = [part.monitoring for part in self.design.components]
        return (
            np.array([each.detects if each else 0.0 for each in systems]),
            np.array([each.warning if each else 0 for each in systems]),
        )

    @property
    def is_monitored(self) -> bool:
        return bool(self.monitoring[0].any())

    @property
    def time_to_answer(self) -> int:
        """The periods from an alarm to the first work that it can call for."""
        return max(self.lead_time, self.notice)

    def first_period_for_alarms(self, warned: Ints) -> Ints:
        """Return when each turbine's first alarm has waited out the lead time, or else NEVER."""
        raised_in = warned - self.monitoring[1]
        ready_in = np.maximum(raised_in + self.lead_time, self.first_lead_time + 1)
        return np.where(warned == NEVER, NEVER, ready_in).min(axis=1)

    def has_parts_in(self, periods: int | Ints) -> Bools:
        """Mark the periods for which planned work can still get its parts on the planning date."""
        is_reached = np.asarray(periods) > self.first_lead_time
        if not self.periods_with_parts:
            return is_reached
        return is_reached | np.isin(periods, self.periods_with_parts)

    def lead_time_at(self, now: int) -> int:
        """Return how many periods after `now` are too soon for work that is ordered then."""
        if not now:
            return self.first_lead_time
        return max(self.lead_time - 1, self.first_lead_time - now, 0)

    def until(self, periods: int) -> "Problem":
        return replace(self, periods=periods)

    def without_seasons(self) -> "Problem":
        """The same problem with each cost held at its mean over the coming year."""
        coming_year = np.s_[..., 1 : self.year + 1]
        return self.with_each_cost(
            lambda cost: np.broadcast_to(cost[coming_year].mean(axis=-1, keepdims=True), cost.shape)
        )

    def as_in_the_papers(self) -> "Problem":
        """With no monitoring, and with every failure repaired at once."""
        parts = tuple(replace(part, monitoring=None) for part in self.design.components)
        return replace(self, design=replace(self.design, components=parts, revenue=None))

    def preventive_at(self, period: int | Ints, ages: Ints) -> Floats:
        """What replacing each working part costs, at ages (…, parts) in that period."""
        return self.preventive.T[period] + self.value_loss * ages

    def visit_cost(self, period: int | Ints, ages: Ints, failed: Bools, replaced: Bools) -> Floats:
        """The undiscounted cost of one period's work. A failed part pays no preventive cost."""
        parts = np.where(
            failed, self.corrective.T[period], replaced * self.preventive_at(period, ages)
        )
        mobilization = np.where(
            _any(failed),
            self.corrective_mobilization[period],
            _any(replaced) * self.mobilization[period],
        )
        return parts @ np.ones(self.parts) + mobilization

    def downtime(self, failed: Bools, replaced: Bools) -> Floats:
        """The periods of production that the same work loses. Its cost includes their revenue."""
        planned, repair = self.downtimes
        return failed @ repair + (replaced & ~failed) @ planned


def _any(flags: Bools) -> Bools:
    return any_part(flags) if flags.ndim == 2 else np.any(flags, axis=-1)
