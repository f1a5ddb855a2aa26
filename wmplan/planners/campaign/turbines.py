"""What each turbine adds to the coming periods, with a campaign and without, if nothing happens to
it before."""

import numpy as np

from wmplan.domain.arrays import Bools, Floats, least_after, sum_after
from wmplan.domain.cohort import Cohort, State
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.lifecycle.parts import LOG_NEGLIGIBLE, Outlook
from wmplan.planners.lifecycle.tables import Rules, solve_tables
from wmplan.planners.lifecycle.visits import VisitPrices

# The last axis of a turbine's terms.
HAZARD = 0  # the chance that it fails in the period
WAITING = 1  # that, times what it then loses for each period that it stands
IDLE = 2  # what a period without a campaign adds to its cost to go
SERVED = 3  # the same with a campaign that has room for it
GAIN = 4  # what a visit saves, once the vessel is there
IS_DUE = 5  # 1 where that is positive
TERMS = 6


class TurbineOutlooks:
    """For one cohort. Terms are (turbines, periods from now on, TERMS)."""

    def __init__(
        self,
        farm: SharedFarm,
        problem: Problem,
        cohort: Cohort,
        on_failure: Floats,
        on_visit: Floats,
    ) -> None:
        """`on_failure` and `on_visit` are the surcharges that stand for the vessel, by period."""
        self.problem = problem = problem.until(cohort.periods)
        self._farm, self._on_failure, self._on_visit = farm, on_failure, on_visit
        rules = Rules(Rules.usual(problem).planned_share, True, on_failure, on_visit)
        tables = solve_tables(problem, cohort.state.ends, rules)
        memory_share = len(tables.ends) / farm.tables  # a farm's designs are simulated together
        self.prices = VisitPrices(problem, tables, rules, cohort.forecasts, memory_share)

    def of_working(self, now: int, state: State) -> Floats:
        problem, prices = self.problem, self.prices
        outlook = prices.outlooks.of(now, state)
        total = outlook.summed()
        ahead = np.s_[now : now + total.terms.shape[-1]]
        log_survives = np.maximum(total.log_survives, LOG_CERTAIN_FAILURE)
        log_survives[:, 0] = 0
        hazard = -np.expm1(log_survives)
        onward = total.if_working + prices.by_end(prices.tables.restart, state, ahead)
        abandonment = prices.by_end(prices.tables.abandonment, state, ahead)
        visit = onward + problem.mobilization[ahead]
        repair = onward + problem.corrective_mobilization[ahead]
        repair += total.expected_excess / np.maximum(hazard, 1e-30)
        failure = np.minimum(repair + self._on_failure[ahead], abandonment)
        repaired = np.minimum(repair, abandonment)

        gain = self._cost_to_go(now, state, log_survives, hazard * failure, visit) - visit
        gain *= total.worth_replacing & (np.arange(now, ahead.stop) > problem.first_lead_time)
        late = np.maximum(gain - self._on_visit[ahead], 0)
        terms = np.empty((*gain.shape, TERMS), dtype=np.float32)
        terms[..., HAZARD], terms[..., GAIN], terms[..., IS_DUE] = hazard, gain, gain > 0
        terms[..., SERVED] = late - np.maximum(gain, 0)
        # The look-ahead counts what a failure really costs, so its surcharge is refunded.
        late[:, :-1] -= problem.discount * (hazard * (failure - repaired))[:, 1:]
        terms[..., IDLE] = late
        others_fail = total.expected_excess * (1 - 1 / problem.parts)
        later = np.minimum(repair + others_fail, abandonment)
        terms[..., WAITING] = hazard * self._cost_of_waiting(now, state, repaired, later)
        _fade_foretold_failures(terms, state, outlook)
        return terms

    def of_failed(self, now: int, state: State) -> Floats:
        """As far as a look-ahead from the last campaign that can be booked."""
        farm, problem = self._farm, self.problem
        repairs = self.prices.of_failed(now, state, farm.vessel.notice + farm.horizon + 1)
        terms = np.zeros((*repairs.repair.shape, TERMS), dtype=np.float32)
        if not problem.may_stand:
            terms[..., IDLE] = terms[..., GAIN] = farm.forbidden
            return terms
        abandonment = repairs.abandonment[:, None]
        lost = np.minimum(repairs.standing, abandonment)
        alone = repairs.repair + farm.vessel.cost_to_decide[now : now + lost.shape[1]]
        later = np.minimum(least_after(lost + repairs.weight * alone, np.inf), abandonment)
        stay = (later - lost) / repairs.weight
        best = np.minimum(repairs.repair, stay)
        terms[..., IDLE] = self._cost_of_waiting(now, state, best, best)
        terms[..., GAIN] = np.maximum(stay - repairs.repair, -farm.forbidden)
        terms[repairs.is_ordered] = 0  # nothing is left to decide
        return terms

    def parts(self, now: int, state: State) -> Bools:
        """At a visit: the failed parts, and the others that are worth replacing."""
        return state.failed | self.prices.outlooks.of(now, state, 1).worth_replacing[..., 0]

    def _cost_to_go(
        self, now: int, state: State, log_survives: Floats, failure: Floats, visit: Floats
    ) -> Floats:
        """After each period, with the best later date for a visit at its surcharge."""
        columns = np.arange(visit.shape[1])
        log_weight = np.cumsum(log_survives, axis=1) + np.log(self.problem.discount) * columns
        weight = np.exp(np.maximum(log_weight, LOG_NEGLIGIBLE))
        failures_after = sum_after(weight * np.exp(-log_survives) * failure)
        extra = weight * (visit + self._on_visit[now : now + len(columns)]) - failures_after
        best = least_after(extra, beyond=0)
        booked = state.booked.min(axis=1) - now
        for row in np.flatnonzero(booked < len(columns)):
            then = booked[row]
            fixed = weight[row, then] * visit[row, then] - failures_after[row, then]
            best[row, :then] = least_after(extra[row, :then], beyond=fixed)
            best[row, then:] = (weight[row] * visit[row] - failures_after[row])[then:]
        return (failures_after + best) / weight

    def _cost_of_waiting(self, now: int, state: State, at_once: Floats, later: Floats) -> Floats:
        """What standing through one more period adds, given the cost of a repair in each."""
        problem, periods = self.problem, np.arange(now, now + at_once.shape[1])
        if not problem.may_stand:
            return np.full(at_once.shape, self._farm.forbidden)
        cost = (
            problem.discount * problem.revenue[periods + 1] * (periods < state.ends[:, None])
            - at_once
        )
        cost[:, :-1] += problem.discount * later[:, 1:]
        cost[:, -1] *= periods[-1] >= state.ends  # beyond the terms, nothing is known
        return cost


def _fade_foretold_failures(terms: Floats, state: State, outlook: Outlook) -> None:
    """A part that is known to be failing can do so only once, so its later terms fade out."""
    rows = np.flatnonzero((state.has_evidence & (state.booked == NEVER)).any(axis=1))
    steps = (outlook.log_survives[rows] * state.has_evidence[rows, :, None]).sum(axis=1)
    steps[:, 0] = 0
    log_survival = np.cumsum(steps, axis=1)
    terms[rows, :, :IDLE] *= np.exp(log_survival - steps)[..., None]
    terms[rows, :, IDLE:] *= np.exp(log_survival)[..., None]
