"""Turbines of one design as arrays: on the planning date, and as a policy sees them later."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part, distinct_rows
from wmplan.domain.problem import NEVER
from wmplan.domain.turbine import Turbine

NO_FORECAST = -1


@dataclass(frozen=True)
class State:
    """Some turbines at the end of a period. Arrays are (rows,) or (rows, parts)."""

    life: Ints  # which turbine or simulated life each row is
    ends: Ints  # the last period of its life
    ages: Ints
    failed_in: Ints  # the period of its failure: 0 before the planning date, NEVER if it works
    booked: Ints  # the period for which the part's replacement is ordered, or NEVER
    forecast: Ints  # its row in the cohort's forecasts, or NO_FORECAST
    warned: Ints  # the period in which an alarm says that it will fail, or NEVER
    repair_in: Ints  # the period for which a stopped turbine's repair is ordered, or NEVER

    @classmethod
    def of_ages(cls, ages: Ints, end: int) -> "State":
        """Working turbines of which nothing else is known."""
        never = np.full(ages.shape, NEVER)
        return cls(
            life=np.arange(len(ages)),
            ends=np.full(len(ages), end),
            ages=ages,
            failed_in=never,
            booked=never,
            forecast=np.full(ages.shape, NO_FORECAST),
            warned=never,
            repair_in=never[:, 0],
        )

    def __len__(self) -> int:
        return len(self.life)

    def __getitem__(self, rows: Ints | Bools | slice) -> "State":
        arrays: list[Any] = [getattr(self, name) for name in self.__dataclass_fields__]
        if isinstance(rows, slice):
            return State(*(each[rows] for each in arrays))
        chosen = np.flatnonzero(rows) if rows.dtype == bool else rows
        return State(*(each.take(chosen, axis=0) for each in arrays))

    @cached_property
    def failed(self) -> Bools:
        """The parts that have failed."""
        return self.failed_in != NEVER

    @cached_property
    def is_down(self) -> Bools:
        return any_part(self.failed)

    @property
    def has_evidence(self) -> Bools:
        """The parts whose failure is forecast by more than their age."""
        return (self.forecast != NO_FORECAST) | (self.warned != NEVER)

    def later(self, periods: int | Ints) -> "State":
        """If nothing happens meanwhile."""
        return replace(self, ages=self.ages + np.reshape(periods, (-1, 1)))

    def renewed(self, parts: Bools) -> "State":
        return replace(
            self,
            ages=np.where(parts, 0, self.ages),
            failed_in=np.where(parts, NEVER, self.failed_in),
            booked=np.where(parts, NEVER, self.booked),
            forecast=np.where(parts, NO_FORECAST, self.forecast),
            warned=np.where(parts, NEVER, self.warned),
            repair_in=np.where(any_part(parts), NEVER, self.repair_in),
        )

    def distinct(self) -> tuple["State", Ints]:
        """One row for each different state, the shortest life first, and each row's place there."""
        failures = np.where(self.failed, self.failed_in + 1, 0)  # small numbers sort more quickly
        others = (failures, self.booked, self.forecast, self.warned, self.repair_in)
        varying = [each for each in others if (each != each[:1]).any()]
        rows, place = distinct_rows(np.column_stack([self.ages, *varying, self.ends]))
        example = np.empty(len(rows), dtype=np.int64)
        example[place] = np.arange(len(place))
        return self[example], place


@dataclass(frozen=True)
class Cohort:
    """Turbines that share a design, and so a planner's tables, as they are on the planning date."""

    ids: tuple[str, ...]
    state: State
    forecasts: Floats  # the steps of each part with a finding or a signal: (forecasts, periods)

    @classmethod
    def of(cls, turbines: Sequence[Turbine]) -> "Cohort":
        ends = np.array([turbine.remaining for turbine in turbines])
        ages = np.array([turbine.ages for turbine in turbines])
        booked, forecast = np.full(ages.shape, NEVER), np.full(ages.shape, NO_FORECAST)
        steps: list[Floats] = []
        for row, turbine in enumerate(turbines):
            for part, booking in turbine.bookings.items():
                booked[row, part] = booking.period
            for part, evidence in turbine.forecasts.items():
                forecast[row, part] = len(steps)
                steps.append(evidence.steps(int(ends.max())))
        state = replace(
            State.of_ages(ages, 0),
            ends=ends,
            failed_in=np.where([turbine.failed for turbine in turbines], 0, NEVER),
            booked=booked,
            forecast=forecast,
            repair_in=np.array([each.booked_repair or NEVER for each in turbines]),
        )
        ids = tuple(turbine.id for turbine in turbines)
        return cls(ids, state, np.reshape(steps, (len(steps), ends.max())))

    @classmethod
    def without_evidence(cls, turbines: Sequence[Turbine]) -> "Cohort":
        """For a model that goes by age, and so needs no forecast for each finding and signal."""
        return cls.of([replace(turbine, findings={}, signals={}) for turbine in turbines])

    def __getitem__(self, rows: Ints) -> "Cohort":
        state = replace(self.state[rows], life=np.arange(len(rows)))
        return Cohort(tuple(self.ids[row] for row in rows), state, self.forecasts)

    @property
    def periods(self) -> int:
        """The longest remaining life."""
        return int(self.state.ends.max())

    def by_end(self) -> list["Cohort"]:
        """One for each remaining life, the longest first, as the papers' models need."""
        ends = self.state.ends
        return [self[np.flatnonzero(ends == end)] for end in np.unique(ends)[::-1]]

    def of_ids(self, ids: Iterable[str]) -> "Cohort":
        return self[np.array([self._row_of[id] for id in ids])]

    @cached_property
    def _row_of(self) -> dict[str, int]:
        return {id: row for row, id in enumerate(self.ids)}
