"""One farm's decision on the planning date, its coming campaigns, and what the plan saves."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.cohort import Cohort
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.planned import CampaignPlanner, Planned, prepare_planner
from wmplan.planners.campaign.ruled import RuledFarm
from wmplan.planners.campaign.rules import CampaignRule
from wmplan.planners.campaign.turbines import GAIN, TurbineOutlooks
from wmplan.planners.lifecycle.advice import Advice, repair_case
from wmplan.planners.lifecycle.confidence import costs_by_draw, sharing_a_vessel
from wmplan.planners.lifecycle.saving import Share
from wmplan.world.engine import Step, total_costs, unfold

_LIVES, _FEWEST_RUNS = 5000, 12  # for the saving, over the whole fleet
_LIKELY = (0.1, 0.5, 0.9)


@dataclass(frozen=True)
class CampaignPlan:
    """A campaign and its list, if nothing more fails before it."""

    farm: str | None
    status: str  # booked, book now or expected
    period: int
    vessel_cost: float
    cost: float  # of the vessel and all its work, as paid
    turbines: dict[str, tuple[str, ...]]  # by id, the parts to replace


@dataclass(frozen=True)
class BookingDecision:
    """About the first period that can be booked on the planning date."""

    farm: str | None
    period: int
    books: bool
    saves: float | None  # against the other choice; None where the period is closed or booked
    likely: tuple[int | None, ...]  # P10, P50 and P90 of the next campaign that is not booked yet
    extra_by_period: dict[int, float]  # what having that campaign in each open period would add
    closed: tuple[int, ...]


@dataclass(frozen=True)
class FarmAdvice:
    """All that `plan` tells of one farm that shares a vessel."""

    decision: BookingDecision
    campaigns: tuple[CampaignPlan, ...]
    turbines: dict[str, Advice]
    grouped: frozenset[str]  # those that are visited only since the vessel is there
    share: Share
    pricing: tuple[tuple[Cohort, TurbineOutlooks], ...]  # what priced each cohort's turbines


def advise_farm(fleet: Fleet, portion: float, seed: int) -> FarmAdvice:
    """For a fleet of one farm, which is this `portion` of all turbines."""
    farm, name = SharedFarm.of(fleet), fleet.in_service[0].farm
    planner = prepare_planner(farm)
    runs = range(max(_FEWEST_RUNS, int(_LIVES * portion) // farm.turbines))
    share, likely = _simulate(planner, runs, seed)
    crew = _IfNothingFails(planner, likely[1])
    for step in unfold(crew.cohorts, crew):
        crew.note(step)
        if len(crew.visits) == farm.turbines and step.period >= crew.last_foreseen:
            break
    vessel = farm.vessel
    books = crew.choice is not None and crew.choice[0] < crew.choice[1]
    decision = BookingDecision(
        farm=name,
        period=vessel.first_period,
        books=books,
        saves=None if crew.choice is None else abs(crew.choice[0] - crew.choice[1]),
        likely=likely,
        extra_by_period=crew.extra_by_period,
        closed=tuple(np.flatnonzero(~vessel.is_open)[1:].tolist()),
    )
    campaigns = []
    for period in np.flatnonzero(crew.is_booked[0]).tolist():
        status = (
            "booked"
            if vessel.is_booked[period]
            else "book now"
            if period == vessel.first_period
            else "expected"
        )
        work = crew.lists.get(period, {})
        if status == "expected":
            work = {id: each for id, each in work.items() if crew.visits[id][0] == period}
        if work or status != "expected" or period == crew.likely:
            cost = float(vessel.cost[period])
            parts = {id: names for id, (names, _) in work.items()}
            campaigns.append(
                CampaignPlan(
                    name, status, period, cost, cost + sum(own for _, own in work.values()), parts
                )
            )
    pricing = tuple(zip(farm.cohorts, planner.terms, strict=True))
    return FarmAdvice(
        decision, tuple(campaigns), _advice(crew), frozenset(crew.grouped), share, pricing
    )


def _simulate(
    planner: CampaignPlanner, runs: range, seed: int
) -> tuple[Share, tuple[int | None, ...]]:
    """The plan against running to failure on common lives, and when its next campaign falls."""
    farm, crew = planner.farm, Planned(planner, runs, seed)
    planned = total_costs(crew.unfold(), len(runs))
    unplanned = total_costs(RuledFarm(farm, CampaignRule()).unfold(runs, seed), len(runs))
    costs = np.array([planned, unplanned, unplanned - planned])
    variances = costs.var(axis=1, ddof=1) / len(runs)
    lives, by_draw = len(runs) * farm.turbines, _costs_by_draw(planner, crew.is_booked)
    share = Share(costs.mean(axis=1), variances, lives, farm.turbines, farm.turbines, by_draw)
    new = crew.is_booked & ~farm.vessel.is_booked
    first = np.quantile(
        np.where(new.any(axis=1), new.argmax(axis=1), NEVER), _LIKELY, method="nearest"
    )
    return share, tuple(None if period == NEVER else int(period) for period in first)


def _costs_by_draw(planner: CampaignPlanner, is_booked: Bools) -> Floats:
    farm, costs = planner.farm, []
    vessel = float(farm.vessel.cost.mean()) / min(farm.turbines, max(farm.vessel.capacity.max(), 1))
    for cohort, terms in zip(farm.cohorts, planner.terms, strict=True):
        sharing = sharing_a_vessel(terms.problem, terms.prices.rules, is_booked.mean(), vessel)
        costs.append(costs_by_draw(terms.problem, cohort.state, sharing))
    return np.sum(costs, axis=0)


class _IfNothingFails(Planned):
    """The planner's own course while nothing more fails, with the decision that it starts with.

    Failures mostly bring the next campaign forward, so that one is held to its likely period.
    """

    def __init__(self, planner: CampaignPlanner, likely: int | None) -> None:
        super().__init__(planner, range(1), None)
        self.likely = likely if likely != self.vessel.first_period else None
        self.last_foreseen = max(
            [self.vessel.first_period, self.likely or 0, *np.flatnonzero(self.vessel.is_booked)]
        )
        self.choice: list[float] | None = None  # the cost of booking the first period, and of not
        self.extra_by_period: dict[int, float] = {}
        self.lists: dict[int, dict[str, tuple[tuple[str, ...], float]]] = {}
        self.visits: dict[str, tuple[int, tuple[str, ...], float]] = {}  # each turbine's first
        self.grouped: set[str] = set()
        self._gains = np.zeros(self.farm.turbines)

    def decide(self, now: int) -> None:
        vessel = self.vessel
        if now + vessel.notice == vessel.first_period:
            last = min(now + self.farm.horizon, self.farm.periods)
            for period in range(vessel.first_period, last + 1):
                if vessel.is_open[period] and not vessel.is_booked[period]:
                    costs = self.booking_costs(now, period - now)[:, 0] * self.farm.discount**now
                    self.extra_by_period[period] = float(costs[0] - costs.min())
                    if period == vessel.first_period:
                        self.choice = costs.tolist()
        super().decide(now)

    def books(self, now: int) -> Bools:
        period = now + self.vessel.notice
        if period == self.likely and (self.is_booked[0] & ~self.vessel.is_booked).any():
            self.likely = None
        if period == self.likely:
            return np.ones(1, dtype=bool)
        if period > self.vessel.first_period and not (self.terms[0, :, period, GAIN] > 0).any():
            return np.zeros(1, dtype=bool)
        return super().books(now)

    def priorities(self, now: int, runs: Ints) -> Floats:
        self._gains = super().priorities(now, runs)[0].astype(float)
        return super().priorities(now, runs)

    def note(self, step: Step) -> None:
        cohort, place = step.cohort, self.places[self.cohorts.index(step.cohort)]
        fair_share = min(
            self.vessel.cost[step.period] / max(1, (self._gains > 0).sum()), self._gains.max()
        )
        for life, repaired, replaced in zip(step.lives, step.repaired, step.replaced, strict=True):
            if not (names := cohort.problem.named(repaired | replaced)):
                continue
            id, ages = cohort.cohort.ids[life], cohort.cohort.state.ages[life] + step.period
            cost = float(step.cost[step.lives == life][0])
            if id not in self.visits:
                cost = float(cohort.problem.visit_cost(step.period, ages, repaired, replaced))
                self.visits[id] = step.period, names, cost
                if self._gains[place.first + life] < fair_share:
                    self.grouped.add(id)
            self.lists.setdefault(step.period, {})[id] = names, cost


def _advice(crew: _IfNothingFails) -> dict[str, Advice]:
    advice = {}
    for cohort, terms in zip(crew.farm.cohorts, crew.turbine_terms, strict=True):
        for row, id in enumerate(cohort.ids):
            state = cohort.state[row : row + 1]
            period, parts, cost = crew.visits.get(id, (None, (), None))
            case, risk = None, 1.0
            if state.is_down[0]:
                case = repair_case(terms.prices, state, period) if terms.problem.may_stand else None
                cost_to_go = float(
                    terms.prices.of_failed(0, state, terms.problem.year).best(1)[1][0]
                )
            else:
                prices = terms.prices.of_working(0, state)
                risk = float(1 - prices.survival[0, (period or state.ends[0]) - 1])
                cost_to_go = float(prices.costs(prices.best())[0])
            as_good = (period, period) if period else None
            advice[id] = Advice(period, parts, cost, risk, as_good, False, cost_to_go, case)
    return advice
