"""One policy through one run, and its ledger."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.cost_model import CostModel
from wmplan.planners.farm.planner import verified
from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule
from wmplan.planners.farm.reasons import leads_its_visit
from wmplan.planners.farm.search import Carried, Search
from wmplan.planners.registry import CrewRule
from wmplan.simulation.farm.parts import Parts
from wmplan.simulation.farm.scenario import Scenario

EXPENSES = ("farm_visit", "turbine_visit", "preventive", "corrective", "turbine_failure")
BY_PART = ("preventive", "corrective", "deviation", "initiated", "alone")


@dataclass(frozen=True, slots=True)
class FarmEvent:
    period: int  # from 1
    kind: str  # an expense, revenue, failure or cancelled
    farm: int
    turbine: int | None = None
    part: int | None = None
    amount: float = 0.0


@dataclass
class FarmLedger:
    by_part: dict[str, Floats]
    events: list[FarmEvent] | None
    money: dict[str, float] = field(
        default_factory=lambda: dict.fromkeys(("revenue", *EXPENSES), 0.0)
    )
    counts: Counter[str] = field(default_factory=Counter)  # of each kind of event
    unused_life: int = 0
    producing: int = 0  # turbine-periods

    def enter(self, event: FarmEvent) -> None:
        self.counts[event.kind] += 1
        if event.kind in self.money:
            self.money[event.kind] += event.amount
        if self.events is not None:
            self.events.append(event)


class Run:
    def __init__(
        self, cost_model: CostModel, scenario: Scenario, known: Condition, *, log: bool
    ) -> None:
        self._cost_model, self._scenario, self._ready = cost_model, scenario, known.ready
        self._fleet = Parts(scenario, known)
        parts = len(cost_model.components)
        self.ledger = FarmLedger({name: np.zeros(parts) for name in BY_PART}, [] if log else None)

    def follow(self, policy: CrewRule, length: int, step: int) -> FarmLedger:
        carried: Carried | None = None
        for now in range(0, length, step):
            condition = self._fleet.observe(np.maximum(self._ready - now, 0))
            problem = self._cost_model.problem(condition, policy, now)
            search = Search(problem, Deadline())
            carried = search.roll(carried).later(step)
            schedule = verified(problem, search.schedule)
            leads = leads_its_visit(problem, schedule)
            for offset in range(min(step, length - now)):
                self._period(now + offset, offset, problem, schedule, leads)
        return self.ledger

    def _period(
        self, now: int, offset: int, problem: FarmProblem, schedule: Schedule, leads: Bools
    ) -> None:
        """Work is done at the period's end, so a part that fails in it is a repair."""
        cost_model, fleet, ledger = self._cost_model, self._fleet, self.ledger
        farm, work = int(schedule.crew[offset]), schedule.work == offset
        if farm != AWAY:
            self._ready = now + 1 + cost_model.crew.travel[farm]
            if self._scenario.open[farm, now]:
                ledger.enter(
                    FarmEvent(now + 1, "farm_visit", farm, amount=cost_model.visit_cost[farm, now])
                )
            else:
                ledger.enter(FarmEvent(now + 1, "cancelled", farm))
                work[:] = False
        visited = work.any(axis=1)
        producing = ~fleet.failed.any(axis=1) & ~visited
        ledger.producing += int(producing.sum())
        for at, count in enumerate(
            np.bincount(cost_model.farm_of[producing], minlength=problem.farms)
        ):
            ledger.enter(
                FarmEvent(now + 1, "revenue", at, amount=count * self._scenario.revenue[at, now])
            )

        fails = fleet.run_a_period()
        self._enter(now, "failure", fails, np.zeros(problem.parts))
        self._enter(now, "turbine_failure", fails.max(axis=1), cost_model.failure_cost[now])
        self._enter(now, "turbine_visit", visited, cost_model.mobilization[now])
        planned, repaired = work & ~fleet.failed, work & fleet.failed
        self._enter(now, "preventive", planned, cost_model.preventive[:, now])
        self._enter(now, "corrective", repaired, cost_model.corrective[:, now])
        ledger.unused_life += int(fleet.life_left[planned].sum())
        deviation = planned * np.abs(problem.own_best - offset)
        alone = work & (work.sum(axis=1, keepdims=True) == 1)
        for name, each in zip(
            BY_PART, (planned, repaired, deviation, work & leads, alone), strict=True
        ):
            ledger.by_part[name] += each.sum(axis=0)
        fleet.renew(work)

    def _enter(self, now: int, kind: str, where: Bools, cost: Floats) -> None:
        """`where` is by turbine with one cost, or by turbine and part with a cost for each part."""
        for turbine, *part in np.argwhere(where).tolist():
            farm, amount = int(self._cost_model.farm_of[turbine]), float(cost[tuple(part)])
            self.ledger.enter(
                FarmEvent(now + 1, kind, farm, turbine, part[0] if part else None, amount)
            )
