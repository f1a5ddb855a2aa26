"""Who shares a vessel, and the one protocol behind which both planners stand."""

import numpy as np
import pytest
from pytest import approx
from support import keys, load, part

from wmplan.domain.group import pooled
from wmplan.planners.choice import planner_for
from wmplan.planners.saving import total_saving
from wmplan.world.steps import total_costs

CRANE = {"cost": 80, "notice": "2 months", "capacity": 2}


def fleet(farm_of_each, **more):
    turbines = [
        {"id": f"T{number}", "farm": farm, "ages": {"a": 5 * number}}
        for number, farm in enumerate(farm_of_each)
    ]
    return keys(part(24, 3, 40, 110), life=30, revenue=25, turbines=turbines, **more)


def ids(groups):
    return [[turbine.id for turbine in group.fleet.in_service] for group in groups]


def test_each_vessel_has_a_group_and_the_other_turbines_share_one():
    farms = {"north": {"campaign": CRANE}, "free": {"campaign": {"cost": 0}}}
    groups = load(fleet(["north", "west", "free", "north", "east"], farms=farms)).groups()
    assert ids(groups) == [["T1", "T4"], ["T2"], ["T0", "T3"]]
    assert [(group.name, group.is_tied) for group in groups] == [
        (None, False),
        ("free", False),
        ("north", True),
    ]
    assert ids(pooled(groups)) == [["T1", "T2", "T4"], ["T0", "T3"]]


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"campaign": CRANE}], ids=["lifecycle", "campaign"])
def test_a_planner_s_saving_is_that_of_its_policy_against_its_baseline(more):
    (group,) = load(fleet(["west"] * 3, **more)).groups()
    planner = planner_for(group)
    saving = total_saving(planner.advise(fleet_size=12, seed=1).savings).saving
    runs = range(2000)
    saved = total_costs(planner.run_to_failure().unfold(runs, 2), len(runs))
    saved -= total_costs(planner.as_policy().unfold(runs, 2), len(runs))
    error = np.hypot(saving.standard_error, saved.std() / len(runs) ** 0.5)
    assert saved.mean() > 10 * error
    assert saving.mean == approx(saved.mean(), abs=3 * error)
