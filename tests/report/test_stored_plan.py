"""A plan is frozen values, and its JSON is read back by the definitions that wrote it."""

import gc
import json
import types

import pytest
from support import FROZEN

import wmplan
from wmplan.inputs.previous import read_previous

MIXED = FROZEN / "release-1.1" / "mixed" / "spec.yaml"
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def plan():
    """It has both planners, changes, an explanation, and work that is due and not."""
    spec = wmplan.load_spec(MIXED, settings=["life=14 years"])
    earlier = MIXED.with_name("plan.json")
    options = {"previous": earlier, "due_within": "6 months", "explain": "N1"}
    return wmplan.plan(spec, failed=["S2/gearbox"], **options)


def test_what_a_comparison_needs_is_read_back_as_it_was_written(plan, tmp_path):
    plan.save(tmp_path / "plan.json")
    read = read_previous(tmp_path / "plan.json", plan.spec)
    visits = (*plan.turbines, *plan.not_due)
    assert plan.turbines and plan.not_due and plan.campaigns_not_due
    for stored, visit in zip(read.all_turbines, visits, strict=True):
        assert stored.id == visit.turbine.id
        assert stored.status is visit.status
        assert stored.date == (visit.period and visit.days.start(visit.period))
        assert (stored.book_by, stored.components) == (visit.book_by, list(visit.components))
        assert stored.last_replaced == visit.turbine.last_replaced
        assert stored.remaining_life == visit.remaining_life
    assert [(stored.farm, stored.status, stored.book_by) for stored in read.all_campaigns] == [
        (campaign.farm, campaign.status, campaign.book_by)
        for campaign in (*plan.campaigns, *plan.campaigns_not_due)
    ]


def test_a_key_that_is_not_compared_may_hold_anything(plan, tmp_path):
    path = tmp_path / "plan.json"
    plan.save(path)
    as_written = read_previous(path, plan.spec)
    edited = plan.to_dict() | {"changes": None, "decisions": [{}], "explanation": "seen"}
    edited["turbines"][0] |= {"cost": "tbc", "reason": "agreed on the phone"}
    path.write_text(json.dumps(edited))
    assert read_previous(path, plan.spec) == as_written


def test_a_status_prints_as_its_word(plan):
    assert repr([plan.turbines[0].status]) == repr([plan.to_dict()["turbines"][0]["status"]])


def test_a_plan_holds_no_planner_and_no_cache(plan):
    str(plan)
    plan.alternatives(plan.explained)
    seen, waiting = {}, [plan]
    while waiting:
        held = waiting.pop()
        if id(held) not in seen and not isinstance(
            held, type | types.ModuleType | types.FunctionType
        ):
            seen[id(held)] = type(held)
            waiting += gc.get_referents(held)
    ours = {kind for kind in seen.values() if kind.__module__.startswith("wmplan.planners")}
    assert "SolvedDesign" in {kind.__name__ for kind in ours}
    assert [kind for kind in ours if not _is_frozen(kind)] == []


def _is_frozen(kind):
    return hasattr(kind, "__dataclass_params__") and kind.__dataclass_params__.frozen
