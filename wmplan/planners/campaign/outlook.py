"""What each turbine adds to the coming periods, with a campaign and without.

Each period u is priced as if nothing happens to the turbine before it. `onward` is the cost of the
parts and of the life after a visit, as in `lifecycle/visits.py`, and h the chance of any failure.

**A turbine that works** is first priced by itself, with the surcharges standing for the vessel:

    visit   = mobilization + onward
    repair  = corrective mobilization + onward + what the failed parts cost beyond that
    failure = min(repair + surcharge on a failure, abandonment)
    working = min(cost_to_go(u), visit + surcharge on a visit)
    cost_to_go(u-1) = discount × [h × failure + (1-h) × working]

The look-ahead pays for the vessel itself. So it needs only what a period adds to that cost to go,
which took the visit to be made wherever its `gain` beats the surcharge:

    gain             = cost_to_go - visit
    missed           = max(gain - surcharge on a visit, 0)
    with_campaign    = missed - max(gain, 0)
    without_campaign = missed - the refund of next period's expected surcharge on a failure
    waiting          = h × what one period of standing would add to that failure's repair

The gain is 0 within the lead time of today or of an alarm, and where no part is worth replacing.
`with_campaign` needs no refund, since a look-ahead ends at its campaign. Where a part is known to
be failing, every field is weighted by the chance that the part gets that far. A heuristic:
`waiting` takes no credit for the repair's downtime, which a turbine gets once it is down. Spreading
that credit gained nothing.

**A turbine that is down** is repaired by a campaign, or else stands. `standing` is its cost if it
stands through period u, and then calls a vessel for itself on the best later date, or is given up:

    gain             = standing - repair
    without_campaign = what one more period of waiting adds to min(repair, standing)

Arrays are (turbines, periods), and column 0 is the period `now`.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, NamedArrays, least_after, sum_after
from wmplan.domain.cohort import State
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.heuristics import share_of_the_other_parts
from wmplan.planners.lifecycle.outlook import PartOutlook
from wmplan.planners.lifecycle.tables import LOG_NEGLIGIBLE, ROUNDING, SolvedDesign
from wmplan.planners.lifecycle.visits import Pricer

PRECISION = np.float32  # outlooks are kept for every run, turbine and period


@dataclass(frozen=True)
class FarmOutlook(NamedArrays):
    """What some turbines add to each period. Each field is a sum over them."""

    hazard: Floats  # the chance of failing in the period
    waiting: Floats  # that chance, times what each period of standing then adds
    without_campaign: Floats  # what the period adds to the cost to go
    with_campaign: Floats  # the same, if a campaign comes and has room
    due: Floats  # 1 where a visit gains anything


@dataclass(frozen=True)
class TurbineOutlook(FarmOutlook):
    """The same for single turbines, with what ranks them on a campaign's list."""

    gain: Floats  # what a visit saves, once the vessel is there


class TurbinePricer:
    """Gives the outlook of one cohort's turbines. Make a new one for each piece of work."""

    def __init__(self, farm: SharedFarm, solved: SolvedDesign, memory_share: float = 1.0) -> None:
        assert solved.assumptions.surcharges
        self._farm = farm
        self._solved = solved
        self._surcharges = solved.assumptions.surcharges
        self.problem = solved.problem
        self.by_itself = Pricer(solved, memory_share)

    def of_working(self, now: int, state: State) -> TurbineOutlook:
        """Return the outlook of turbines that work, to the end of life."""
        problem = self.problem
        parts = self.by_itself.outlooks.of(now, state)
        total = parts.summed()
        periods = now + np.arange(total.gain.shape[1])
        ahead = np.s_[now : now + len(periods)]

        log_survives = np.maximum(total.log_survives, LOG_CERTAIN_FAILURE)
        log_survives[:, 0] = 0  # the present period has been survived
        hazard = -np.expm1(log_survives)
        onward = total.if_working + self._solved.restart(state.ends, ahead)
        abandonment = self._solved.abandonment(state.ends, ahead)
        visit = onward + problem.mobilization[ahead]
        excess_of_failed_parts = total.expected_excess / np.maximum(hazard, 1e-30)
        repair = onward + problem.corrective_mobilization[ahead] + excess_of_failed_parts
        failure = np.minimum(repair + self._surcharges.on_failure[ahead], abandonment)
        failure_without_surcharge = np.minimum(repair, abandonment)

        cost_to_go = self._cost_to_go(now, state, log_survives, hazard * failure, visit)
        can_be_visited = total.worth_replacing & problem.has_parts_in(periods)
        if problem.is_monitored and problem.lead_time:
            ready_in = problem.first_period_for_alarms(state.warned)[:, None]
            can_be_visited &= (periods >= ready_in) | (ready_in == NEVER)
        gain = (cost_to_go - visit) * can_be_visited
        gain[np.abs(gain) <= ROUNDING * visit] = 0  # as for booked work, whose noise must not count
        missed = np.maximum(gain - self._surcharges.on_visit[ahead], 0)
        with_campaign = missed - np.maximum(gain, 0)
        # The look-ahead counts what a failure really costs, so its surcharge is refunded.
        expected_surcharge = hazard * (failure - failure_without_surcharge)
        without_campaign = missed.copy()
        without_campaign[:, :-1] -= problem.discount * expected_surcharge[:, 1:]

        others_fail = total.expected_excess * share_of_the_other_parts(problem.parts)
        after_waiting = np.minimum(repair + others_fail, abandonment)
        waiting = self._cost_of_waiting(now, state, failure_without_surcharge, after_waiting)
        outlook = TurbineOutlook(
            hazard=hazard.astype(PRECISION),
            waiting=(hazard * waiting).astype(PRECISION),
            without_campaign=without_campaign.astype(PRECISION),
            with_campaign=with_campaign.astype(PRECISION),
            due=(gain > 0).astype(PRECISION),
            gain=gain.astype(PRECISION),
        )
        _fade_foretold_failures(outlook, state, parts)
        return outlook

    def of_failed(self, now: int, state: State) -> TurbineOutlook:
        """Return the outlook of turbines that are down, as far as any look-ahead can see."""
        farm = self._farm
        options = self.by_itself.repairs(now, state, farm.vessel.notice + farm.horizon + 1)
        outlook = TurbineOutlook.zeros(options.repair.shape, PRECISION)
        if not self.problem.may_stand:
            outlook.without_campaign[:] = farm.forbidden
            outlook.gain[:] = farm.forbidden
            return outlook

        # These four are in money of `now`.
        abandonment = options.abandonment[:, None]
        lost = np.minimum(options.lost_meanwhile, abandonment)
        vessel = farm.vessel.cost_to_decide[now : now + lost.shape[1]]
        with_own_vessel = lost + options.weight * (options.repair + vessel)
        best_later = np.minimum(least_after(with_own_vessel, beyond=np.inf), abandonment)

        standing = (best_later - lost) / options.weight
        best = np.minimum(options.repair, standing)
        outlook.without_campaign[:] = self._cost_of_waiting(now, state, best, best)
        outlook.gain[:] = np.maximum(standing - options.repair, -farm.forbidden)
        # Where the repair is ordered, nothing is left to decide.
        outlook.without_campaign[options.is_ordered] = 0
        outlook.gain[options.is_ordered] = 0
        return outlook

    def parts_at_a_visit(self, now: int, state: State) -> Bools:
        """Return the failed parts, and the others that are worth replacing."""
        return state.failed | self.by_itself.outlooks.of(now, state, 1).worth_replacing[..., 0]

    def _cost_to_go(
        self, now: int, state: State, log_survives: Floats, expected_failure: Floats, visit: Floats
    ) -> Floats:
        """Solve the recursion for all periods at once, in the way of `lifecycle/outlook.py`."""
        columns = np.arange(visit.shape[1])
        log_weight = np.cumsum(log_survives, axis=1) + np.log(self.problem.discount) * columns
        weight = np.exp(np.maximum(log_weight, LOG_NEGLIGIBLE))
        weight_of_reaching = weight * np.exp(-log_survives)
        failures_after = sum_after(weight_of_reaching * expected_failure)
        surcharge = self._surcharges.on_visit[now : now + len(columns)]
        extra = weight * (visit + surcharge) - failures_after
        best_extra = least_after(extra, beyond=0)

        # A booked visit takes place at the latest, and its vessel is paid already.
        booked_column = state.booked.min(axis=1) - now
        for row in np.flatnonzero(booked_column < len(columns)):
            booked = booked_column[row]
            without_surcharge = weight[row] * visit[row] - failures_after[row]
            as_booked = without_surcharge[booked]
            best_extra[row, :booked] = least_after(extra[row, :booked], beyond=as_booked)
            best_extra[row, booked:] = without_surcharge[booked:]
        return (failures_after + best_extra) / weight

    def _cost_of_waiting(
        self, now: int, state: State, at_once: Floats, after_waiting: Floats
    ) -> Floats:
        """Return what standing through one more period adds, given each period's repair cost."""
        problem = self.problem
        if not problem.may_stand:
            return np.full(at_once.shape, self._farm.forbidden)
        periods = now + np.arange(at_once.shape[1])
        goes_on = periods < state.ends[:, None]
        cost = problem.discount * problem.standing_loss[periods + 1] * goes_on - at_once
        cost[:, :-1] += problem.discount * after_waiting[:, 1:]
        cost[:, -1] *= ~goes_on[:, -1]  # beyond the last column, nothing is known
        return cost


def is_foretold(state: State) -> Bools:
    """Mark the working turbines with a part that is known to be failing, and is not booked."""
    return (state.has_evidence & (state.booked == NEVER)).any(axis=1) & ~state.is_down


def _fade_foretold_failures(outlook: TurbineOutlook, state: State, parts: PartOutlook) -> None:
    """Weigh each later period by the chance that a part which is known to be failing reaches it.

    A heuristic: otherwise that one failure would be counted in every period.
    """
    rows = np.flatnonzero(is_foretold(state))
    if not len(rows):
        return
    log_survives = (parts.log_survives[rows] * state.has_evidence[rows, :, None]).sum(axis=1)
    log_survives[:, 0] = 0
    log_survival = np.cumsum(log_survives, axis=1)
    reaches = np.exp(log_survival - log_survives)
    survives = np.exp(log_survival)
    outlook.hazard[rows] *= reaches
    outlook.waiting[rows] *= reaches
    outlook.without_campaign[rows] *= survives
    outlook.with_campaign[rows] *= survives
    outlook.due[rows] *= survives
    outlook.gain[rows] *= survives
