"""From a spec and the parts' condition to the scheduling problem."""

import math

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.domain.costs import revenue_and_access, unroll
from wmplan.domain.degradation import TimeToThreshold
from wmplan.domain.farms import Crew
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER
from wmplan.domain.renewal import first_failure
from wmplan.planners.farm.condition import Condition, log_survival
from wmplan.planners.farm.problem import FarmProblem
from wmplan.planners.registry import CrewRule

_DEFERRED_LIVES = 2  # beyond that, the cost rate of a part with a signal only sinks towards zero
_WINDOW = 0.02  # the periodic policy's ages cost at most this much more than the best one


class CostModel:
    """The costs and rules of a spec's farms, for plans that start up to `later` periods on."""

    def __init__(self, fleet: Fleet, later: int = 0, *, forecast: bool = True) -> None:
        """With `forecast`, a weather record counts on the dates that it covers."""
        assert fleet.crew
        self.crew: Crew = fleet.crew
        self.components = parts = fleet.design.components
        self.lives = np.array([min(part.lifetime.mean, limits.PERIODS.most) for part in parts])
        turbines, periods = fleet.in_service, later + self.crew.horizon
        cells = len(turbines) * len(parts) * self.crew.horizon
        limits.FARM_CELLS.check(
            cells, "the schedule", "shorten crew.horizon or use a longer period"
        )
        year = fleet.calendar.period.in_year
        beyond = math.ceil(_DEFERRED_LIVES * self.lives.max())
        seasons = fleet.calendar.seasons(periods + year + 1)

        # Far beyond the horizon, the last year repeats.
        columns = np.arange(1, periods + year + 1)
        columns = np.concatenate([columns, np.resize(columns[-year:], beyond)])
        costs = unroll(fleet.design, seasons)
        self.preventive, self.corrective = (
            costs.preventive[:, columns],
            costs.corrective[:, columns],
        )
        self.mobilization = costs.mobilization[1:]
        self.failure_cost = self.crew.turbine_failure_cost.over(seasons)[1:]
        self.visit_cost = np.array([farm.visit_cost.over(seasons)[1:] for farm in fleet.farms])
        expected = [
            revenue_and_access(fleet.calendar, farm, periods, 0 if forecast else None)
            for farm in fleet.farms
        ]
        self.revenue, self.open = (np.array(each) for each in zip(*expected, strict=True))
        index = {farm.name: at for at, farm in enumerate(fleet.farms)}
        self.farm_of = np.array([index[str(each.farm)] for each in turbines])
        # A simulation lets each turbine run on, so only a single plan heeds the end of life.
        self.ends = np.array([NEVER if later else each.remaining for each in turbines])
        self._year = year
        self.weights = [self.crew.cost_weight or life for life in self.lives]

    def problem(self, condition: Condition, policy: CrewRule, now: int = 0) -> FarmProblem:
        horizon, (turbines, parts) = self.crew.horizon, condition.ages.shape
        ahead = np.s_[..., now : now + horizon]
        maintenance = np.empty((turbines, parts, horizon + 1))
        fails = np.empty((turbines, parts, horizon))
        deadline = np.full((turbines, parts), NEVER)
        hazard = np.zeros((turbines, parts))
        late_cost = np.full(parts, self.crew.late_cost)
        for part, component in enumerate(self.components):
            reach = horizon + math.ceil(_DEFERRED_LIVES * self.lives[part])
            for rows in batches(turbines, reach):
                survives = log_survival(component, condition, rows, part, reach, policy)
                failed_by = -np.expm1(survives)
                fails[rows, part] = np.diff(failed_by[:, : horizon + 1])
                maintenance[rows, part] = self._maintenance(
                    part, condition.ages[rows, part], failed_by, now
                )
                unreliable = 1 - failed_by[:, 1:] < self.crew.min_reliability
                deadline[rows, part] = np.where(
                    unreliable.any(axis=1), unreliable.argmax(axis=1), NEVER
                )
                hazard[rows, part] = -survives[
                    np.arange(len(survives)), unreliable.argmax(axis=1) + 1
                ]
            if policy.timing == "age":
                first, last = self._age_window(part)
                ages = condition.ages[:, part, None] + np.arange(1, horizon + 2)
                maintenance[:, part] = np.where(ages < first, np.inf, 0)
                maintenance[:, part, -1] = 0
                deadline[:, part] = np.maximum(last - ages[:, 0], 0)
                # The paper's window is a hard rule, so it must bind where lateness is free too.
                late_cost[part] = max(
                    late_cost[part], self.preventive[part, now] / (last - first + 1)
                )
        if policy.timing == "failure":
            maintenance[..., :-1], deadline[:] = np.inf, NEVER
        failed = condition.failed
        maintenance[failed] = self.corrective[np.nonzero(failed)[1], now : now + horizon + 1]
        deadline[failed | (deadline >= self.ends[:, None])] = NEVER
        deferred_visits = self._deferred_visits(failed, now)
        for turbine in np.flatnonzero(self.ends <= horizon):
            gone = np.s_[turbine, :, self.ends[turbine] : horizon]
            maintenance[gone], fails[gone] = np.inf, 0
            maintenance[turbine, :, -1] = deferred_visits[turbine] = 0
        binds = self.crew.deadlines_bind and policy.timing == "condition"
        return FarmProblem(
            policy=policy,
            farm_of=self.farm_of,
            failed=failed,
            maintenance=maintenance,
            deferred_visits=deferred_visits,
            deadline=deadline,
            latest=deadline if binds else np.full_like(deadline, NEVER),
            hazard_by_deadline=hazard,
            late_cost=late_cost,
            fails=fails * ~failed[..., None],
            failure_cost=self.failure_cost[ahead],
            mobilization=self.mobilization[ahead],
            revenue=self.revenue[ahead],
            visit_cost=self.visit_cost[ahead],
            open=self.open[ahead],
            capacity=min(self.crew.capacity or turbines, turbines),
            travel=self.crew.travel,
            ready=condition.ready,
        )

    def _deferred_visits(self, failed: Bools, now: int) -> Floats:
        """Each part's share of a visit in the cheapest period of the year after the horizon.

        The visit shares its stop with a full load of turbines. A turbine's failed parts need a
        visit of their own, and a working part shares one with about half of the others.
        """
        end = now + self.crew.horizon
        following = np.s_[..., end : end + self._year]
        turbines = np.bincount(self.farm_of, minlength=len(self.visit_cost))
        load = np.clip(turbines, 1, self.crew.capacity)[:, None]
        visit = (self.mobilization[following] + self.visit_cost[following] / load).min(axis=1)
        visit += self.revenue[:, now:end].min(axis=1)
        repairs = np.maximum(failed.sum(axis=1, keepdims=True), 1)
        shares = np.where(
            failed,
            1 / repairs,
            2 / (failed.shape[1] + 1),
        )
        return visit[self.farm_of, None] * shares

    def _age_window(self, part: int) -> tuple[int, int]:
        """The periodic policy's ages: those that are about best for the part's long-run cost."""
        component = self.components[part]
        life = (
            TimeToThreshold(component.degradation) if component.degradation else component.lifetime
        )
        lives = first_failure(life, np.array([0]), 3 * math.ceil(self.lives[part]) + 2)[0]
        failed_by = np.cumsum(lives)
        visit = self.mobilization.mean() + self.revenue.mean()
        # A failed turbine waits for the crew to come round.
        waiting = self.revenue.mean() * (1 + self.crew.travel.max()) * len(self.revenue) / 2
        failure = self.corrective[part].mean() + self.failure_cost.mean() + waiting
        cost = visit + failure * failed_by + self.preventive[part].mean() * (1 - failed_by)
        rates = cost / np.cumsum(1 - failed_by + lives)
        good = np.flatnonzero(rates <= rates.min() * (1 + _WINDOW)) + 1
        return (NEVER, NEVER) if good[-1] == len(rates) else (int(good[0]), int(good[-1]))

    def _maintenance(self, part: int, ages: Ints, failed_by: Floats, now: int) -> Floats:
        """Equation (1), weighted: the cost per period of a life that ends by then."""
        horizon, ahead = self.crew.horizon, np.s_[part, now : now + failed_by.shape[1] - 1]
        preventive, corrective = self.preventive[ahead], self.corrective[ahead]
        life = ages[:, None] + np.cumsum(1 - (failed_by[:, 1:] + failed_by[:, :-1]) / 2, axis=1)
        cost = (
            self.weights[part] * (preventive + (corrective - preventive) * failed_by[:, 1:]) / life
        )
        return np.column_stack([cost[:, :horizon], cost[:, horizon:].min(axis=1)])
