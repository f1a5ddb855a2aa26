"""The few prices that an action needs, and that no planner's advice holds."""

from collections.abc import Collection
from datetime import date

import numpy as np

from wmplan.domain.fleet import Fleet
from wmplan.domain.history.events import Decommissioned, StatusStated
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.domain.problem import NEVER, Problem
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine
from wmplan.domain.work import PricedWork, price_work


def cash_to_order(fleet: Fleet, plan: TurbinePlan) -> float:
    """Return the cash for a visit, less that for the work of it which is booked already."""
    assert plan.period and plan.advice and plan.advice.cash is not None
    booked = set(plan.components) - set(plan.to_order)
    if not booked:
        return plan.advice.cash
    problem = fleet.of_one(plan.turbine).problem()
    return plan.advice.cash - float(_work(problem, plan.turbine, plan.period, booked).cash[0])


def payback_day(fleet: Fleet, turbine: Turbine) -> date | None:
    """Return by when a turbine that has outlived its `life` would earn back a repair today.

    That is with a vessel of its own if it needs one, and if nothing else fails. It is None without
    a revenue, for a turbine that is really gone, and where a whole new life would not be enough.
    """
    is_gone = any(
        isinstance(event, Decommissioned | StatusStated) for event in turbine.history.events
    )
    if is_gone or turbine.service is not Service.PAST_ITS_LIFE or not turbine.design.revenue:
        return None
    problem = fleet.of_one(turbine).problem()
    cost = float(_work(problem, turbine, 1, turbine.failed_parts).cost[0])
    if campaign := fleet.campaigns.get(turbine.farm):
        cost += float(campaign.cost.over(fleet.calendar.seasons(2))[1])
    periods = np.arange(2, problem.periods + 1)
    earned = np.cumsum(problem.revenue[periods] * problem.discount ** (periods - 1))
    enough = periods[earned >= cost]
    return fleet.calendar.end(int(enough[0])) if len(enough) else None


def _work(problem: Problem, turbine: Turbine, period: int, names: Collection[str]) -> PricedWork:
    """Price a visit with just these components, if nothing more fails before it."""
    listed = np.array([[name in names for name in turbine.design.names]])
    failed_in = np.where(listed & turbine.failed, 0, NEVER)
    ages = np.array([turbine.ages]) + period
    return price_work(problem, period, np.array([problem.periods]), ages, failed_in, listed)
