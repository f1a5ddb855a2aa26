"""A plan is frozen values, and its JSON is read back by the definitions that wrote it."""

import gc
import json
import types
from dataclasses import asdict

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


def test_every_key_that_is_written_is_read_back(plan, tmp_path):
    plan.save(tmp_path / "plan.json")
    read = asdict(read_previous(tmp_path / "plan.json", plan.spec))
    written = plan.to_dict()
    assert written["changes"] and written["not_due"]["turbines"] and written["decisions"]
    for key in ("schema_version", "warnings", "doubts"):
        del written[key]
    assert json.loads(json.dumps(read, default=str)) == written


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
