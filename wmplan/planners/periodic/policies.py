"""Standing policies over several cycles, and on a fleet's own calendar."""

from functools import partial

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Ints
from wmplan.domain.fleet import Fleet
from wmplan.errors import InputError
from wmplan.planners.by_age import for_each_design, for_each_end
from wmplan.planners.periodic import planner
from wmplan.planners.periodic.model import PeriodicProblem
from wmplan.planners.periodic.planner import Method, StandingPolicy
from wmplan.planners.periodic.rules import Follower, Rule
from wmplan.world.own_visits import SeparateVisits


def solve_cycles(
    problem: PeriodicProblem, policy: str, cycles: range, method: Method, deadline: Deadline
) -> list[StandingPolicy]:
    """Each cycle length in turn, as far as they fit."""
    tried: list[StandingPolicy] = []
    for years in cycles[:1] if policy == "age" else cycles:
        share = deadline.share(1 / (cycles.stop - years) if policy != "age" else 1)
        try:
            tried.append(planner.solve(problem, policy, years, method, share))
        except InputError:
            if not tried:
                raise
            break
    return tried


def follower(fleet: Fleet, rule: Rule, periods: int, ages: Ints) -> Follower:
    """The rule on the fleet's calendar, for turbines whose parts have these ages."""
    middles = fleet.calendar.seasons(periods + 1).middles
    wraps = np.cumsum(np.diff(middles, prepend=middles[0] + 1e-9) < 1e-9) - 1
    year = fleet.calendar.period.in_year
    return Follower(rule, (wraps + middles) * year, year, ages.mean(axis=0))


def _as_policy(name: str, fleet: Fleet, deadline: Deadline) -> SeparateVisits:
    problem = PeriodicProblem.of(fleet.design, fleet.calendar.period)
    cycles = planner.sensible_years(problem)
    best = planner.cheapest(solve_cycles(problem, name, cycles, Method(), deadline))
    assignments = for_each_end(
        fleet,
        lambda each: follower(fleet, best.rule, each.periods, each.state.ages),
        has_fixed_dates=name != "age",
    )
    return SeparateVisits(assignments, timed_out=best.certificate.timed_out)


by_age = for_each_design(partial(_as_policy, "age"))
by_block = for_each_design(partial(_as_policy, "block"))
by_modified_block = for_each_design(partial(_as_policy, "modified-block"))
