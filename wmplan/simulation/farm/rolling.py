"""One policy through one run, and its books."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.planner import verified
from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule
from wmplan.planners.farm.reasons import leads_its_visit
from wmplan.planners.farm.search import Carried, Search
from wmplan.planners.farm.terms import Terms
from wmplan.planners.registry import CrewRule
from wmplan.simulation.farm.parts import Parts
from wmplan.simulation.farm.truth import Truth

EXPENSES = ("farm_visit", "turbine_visit", "preventive", "corrective", "turbine_failure")
BY_PART = ("preventive", "corrective", "deviation", "initiated", "alone")


@dataclass(frozen=True, slots=True)
class Event:
    period: int  # from 1
    kind: str  # an expense, revenue, failure or cancelled
    farm: int
    turbine: int | None = None
    part: int | None = None
    amount: float = 0.0


@dataclass
class Books:
    by_part: dict[str, Floats]
    events: list[Event] | None
    money: dict[str, float] = field(
        default_factory=lambda: dict.fromkeys(("revenue", *EXPENSES), 0.0)
    )
    counts: Counter[str] = field(default_factory=Counter)  # of each kind of event
    unused_life: int = 0
    producing: int = 0  # turbine-periods

    def enter(self, event: Event) -> None:
        self.counts[event.kind] += 1
        if event.kind in self.money:
            self.money[event.kind] += event.amount
        if self.events is not None:
            self.events.append(event)


class Run:
    def __init__(self, terms: Terms, truth: Truth, known: Condition, *, log: bool) -> None:
        self._terms, self._truth, self._ready = terms, truth, known.ready
        self._fleet = Parts(truth, known)
        parts = len(terms.components)
        self.books = Books({name: np.zeros(parts) for name in BY_PART}, [] if log else None)

    def follow(self, policy: CrewRule, length: int, step: int) -> Books:
        carried: Carried | None = None
        for now in range(0, length, step):
            condition = self._fleet.observe(np.maximum(self._ready - now, 0))
            problem = self._terms.problem(condition, policy, now)
            search = Search(problem, Deadline())
            carried = search.roll(carried).later(step)
            schedule = verified(problem, search.schedule)
            leads = leads_its_visit(problem, schedule)
            for offset in range(min(step, length - now)):
                self._period(now + offset, offset, problem, schedule, leads)
        return self.books

    def _period(
        self, now: int, offset: int, problem: FarmProblem, schedule: Schedule, leads: Bools
    ) -> None:
        """Work is done at the period's end, so a part that fails in it is a repair."""
        terms, fleet, books = self._terms, self._fleet, self.books
        farm, work = int(schedule.crew[offset]), schedule.work == offset
        if farm != AWAY:
            self._ready = now + 1 + terms.crew.travel[farm]
            if self._truth.open[farm, now]:
                books.enter(Event(now + 1, "farm_visit", farm, amount=terms.visit_cost[farm, now]))
            else:
                books.enter(Event(now + 1, "cancelled", farm))
                work[:] = False
        visited = work.any(axis=1)
        producing = ~fleet.failed.any(axis=1) & ~visited
        books.producing += int(producing.sum())
        for at, count in enumerate(np.bincount(terms.farm_of[producing], minlength=problem.farms)):
            books.enter(Event(now + 1, "revenue", at, amount=count * self._truth.revenue[at, now]))

        fails = fleet.run_a_period()
        self._enter(now, "failure", fails, np.zeros(problem.parts))
        self._enter(now, "turbine_failure", fails.max(axis=1), terms.failure_cost[now])
        self._enter(now, "turbine_visit", visited, terms.mobilization[now])
        planned, repaired = work & ~fleet.failed, work & fleet.failed
        self._enter(now, "preventive", planned, terms.preventive[:, now])
        self._enter(now, "corrective", repaired, terms.corrective[:, now])
        books.unused_life += int(fleet.life_left[planned].sum())
        deviation = planned * np.abs(problem.own_best - offset)
        alone = work & (work.sum(axis=1, keepdims=True) == 1)
        for name, each in zip(
            BY_PART, (planned, repaired, deviation, work & leads, alone), strict=True
        ):
            books.by_part[name] += each.sum(axis=0)
        fleet.renew(work)

    def _enter(self, now: int, kind: str, where: Bools, cost: Floats) -> None:
        """`where` is by turbine with one cost, or by turbine and part with a cost for each part."""
        for turbine, *part in np.argwhere(where).tolist():
            farm, amount = int(self._terms.farm_of[turbine]), float(cost[tuple(part)])
            self.books.enter(Event(now + 1, kind, farm, turbine, part[0] if part else None, amount))
