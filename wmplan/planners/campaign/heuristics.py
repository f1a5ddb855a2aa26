"""The campaign planner's heuristics. Each was tuned on test farms, and none is derived.

Tests hold the planner near the exact optimum of small farms, and docs/performance.md compares it
with tuned rules on large ones.
"""

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.campaign import Vessel

PILOT_ROUNDS = 3
PILOT_LIVES = 600  # of single turbines, in each round
_FEWEST_COUNTED = 30
_MOST_COUNTED = 120
_ROLLOUT_EFFORT = 8e6  # in cells of a look-ahead
_EFFORT_OF_A_TURBINE = 10
_TURBINE_YEARS_ROLLED_OUT = 24
_FEWEST_ROLLED_OUT = 24
_MOST_ROLLED_OUT = 2000


def share_of_a_campaign(vessel: Vessel, turbines: int) -> Floats:
    """Return the share of the vessel's cost that one planned visit bears, by period.

    A heuristic: it bears its share of a full vessel, and little of one that has room anyway.
    """
    with_room = 4 / (turbines + 1) ** 2  # 1 for a lone turbine, and soon near 0
    can_be_full = vessel.is_open & (vessel.capacity < turbines)
    when_full = np.where(can_be_full, 1 / np.maximum(vessel.capacity, 1), 0)
    return np.maximum(with_room, when_full)


def surcharge_on_a_visit(vessel: Vessel, turbines: int) -> Floats:
    """Return that share in money: nothing where it is booked, and infinite where it cannot come."""
    return share_of_a_campaign(vessel, turbines) * vessel.cost_to_decide


def first_surcharge_on_a_failure(vessel: Vessel, turbines: int) -> Floats:
    """Return what one failure bears of the vessel's cost, before any pilot has been run.

    A heuristic: the larger the farm, the more failures share a campaign.
    """
    return np.full(len(vessel.cost), vessel.cost.mean() / np.sqrt(turbines))


def surcharge_on_a_failure(cost_of_the_first_down: Floats, turbines: int) -> Floats:
    """Return the same from what a pilot found the first turbine down to add, by period.

    A heuristic: a lone turbine bears all of that. In a large farm, a failure mostly shares its
    campaign with others, and bears half.
    """
    return cost_of_the_first_down * (1 + turbines**-0.5) / 2


def length_of_the_look_ahead(year: int, notice: int) -> int:
    """Return how many periods a look-ahead sees.

    A heuristic: a year and a half, and at least a whole year of seasons beyond the notice.
    """
    return max(year * 3 // 2, notice + year)


def periods_rolled_out(year: int, turbines: int) -> int:
    """Return for how long a rollout goes on, once its choices no longer differ.

    A heuristic: it should see the next campaign too, and a small farm's are years apart.
    """
    return int(year * np.clip(_TURBINE_YEARS_ROLLED_OUT / turbines, 1.5, 4))


def runs_rolled_out(turbines: int, periods: int, horizon: int) -> int:
    """Return how many runs a rollout of that length has, so that its effort is about the same."""
    look_ahead = horizon * (most_counted_down(turbines) + 1)
    effort_of_a_run = periods * (look_ahead + _EFFORT_OF_A_TURBINE * turbines)
    return int(np.clip(_ROLLOUT_EFFORT / effort_of_a_run, _FEWEST_ROLLED_OUT, _MOST_ROLLED_OUT))


def most_counted_down(turbines: int) -> int:
    """Return up to how many turbines down a look-ahead counts.

    A heuristic: a twelfth of the turbines, within fixed ends, and never more than there are.
    """
    return min(turbines, int(np.clip(turbines // 12, _FEWEST_COUNTED, _MOST_COUNTED)))


def most_down_at_the_start(turbines: int) -> int:
    """Return how many turbines down a look-ahead may start with.

    A heuristic: where the count is cut off, half of it is kept for the failures to come.
    """
    counted = most_counted_down(turbines)
    return counted if counted == turbines else (counted + 1) // 2


def share_of_the_other_parts(parts: int) -> float:
    """Return how much of a turbine's risk goes on while one failed part waits for its repair.

    A heuristic: all parts are taken to be equally risky.
    """
    return 1 - 1 / parts


def fair_share_of_a_campaign(cost: float, gains: Floats) -> float:
    """Return the gain below which a turbine is said to be visited only as the vessel is there.

    A heuristic, which decides no work: an equal share of the cost among the turbines that gain.
    The turbine that gains most always counts as a reason for the campaign.
    """
    equal_share = cost / max(1, int((gains > 0).sum()))
    return min(equal_share, float(gains.max()))
