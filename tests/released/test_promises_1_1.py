"""What release 1.1 promised: its names, keys, columns and sheets, and the files that it wrote.

A failure here is mended in the product. The files in `tests/version_1/` never change. If better
advice leaves a list empty, so that its keys cannot be seen, give its result other inputs.
"""

import json
import shutil

import pytest
from support import FROZEN
from surface import arguments, options, outputs, resolves

import wmplan

pytestmark = pytest.mark.usefixtures("rough_estimates")

RELEASE = FROZEN / "release-1.1"
MIXED = RELEASE / "mixed" / "spec.yaml"
WEEKLY = RELEASE / "weekly" / "spec.yaml"
DATA = FROZEN / "configs" / "data"
LOG_DATES = {"since": "2015-01-01", "as_of": "2026-12-01"}
COARSE = ["period=quarter"]


def promised(name):
    return json.loads((RELEASE / "promises" / f"{name}.json").read_text(encoding="utf-8"))


def weekly_plan():
    spec = wmplan.load_spec(WEEKLY, as_of="2027-01-11", settings=["booked="])
    return wmplan.plan(spec, previous=WEEKLY.with_name("plan.json"), explain="T03")


def mixed_plan():
    earlier = MIXED.with_name("plan.json")
    failed = ["S2/gearbox", "S3/generator", "N3/gearbox", "N4/gearbox"]
    return wmplan.plan(MIXED, failed=failed, previous=earlier, due_within="1 month")


def campaign_simulation():
    spec = wmplan.load_spec(MIXED, settings=["life=14 years"])
    return wmplan.simulate(spec, policies=["lifecycle", "batch", "calendar"], runs=3, trace=True)


# Between them, these leave no list and no attribute of a result empty.
RESULTS = {
    "check-mixed": lambda: wmplan.check(MIXED),
    "check-every-key": lambda: wmplan.check(FROZEN / "spec-1.1.yaml"),
    "plan-weekly": weekly_plan,
    "plan-mixed": mixed_plan,
    "simulate-campaigns": campaign_simulation,
    "simulate-alone": lambda: wmplan.simulate(wmplan.load_spec(WEEKLY, settings=COARSE), runs=3),
    "nextpm": lambda: wmplan.nextpm(MIXED),
    "pmspic": lambda: wmplan.pmspic(wmplan.load_spec(WEEKLY, settings=COARSE)),
    "periodic": lambda: wmplan.periodic(MIXED, policy="block", years=2),
    "farm-plan": lambda: wmplan.farm_plan(FROZEN / "spec.yaml"),
    "farm-simulate": lambda: wmplan.farm_simulate(
        FROZEN / "spec.yaml", policies=["reactive"], length=4, step=2, runs=1, events=True
    ),
    "fit-life": lambda: wmplan.fit_life(FROZEN / "lives.csv"),
    "fit-life-prior": lambda: wmplan.fit_life(
        DATA / "work-orders.csv", register=DATA / "turbines.csv", prior=True, **LOG_DATES
    ),
    "fit-degradation": lambda: wmplan.fit_degradation(DATA / "histories.csv"),
    "fit-season": lambda: wmplan.fit_season(DATA / "spec.yaml"),
    "sweep": lambda: wmplan.sweep("nextpm", WEEKLY, vary={"life": ["20 years", "25 years"]}),
    "reproduce": lambda: wmplan.reproduce("renewal"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_a_result_keeps_its_attributes_keys_columns_and_sheets(name, tmp_path):
    result, promise = RESULTS[name](), promised(name)
    offered = outputs(result, tmp_path)
    assert [path for path in promise["attributes"] if not resolves(result, path)] == []
    assert set(promise["json"]) <= set(offered["json"])
    assert offered["columns"][: len(promise["columns"])] == promise["columns"]
    assert set(promise["sheets"]) <= set(offered["sheets"])


@pytest.mark.parametrize("section", [options, arguments])
def test_options_and_python_names(section):
    offered = section()
    for name, words in promised(section.__name__).items():
        assert set(words) <= set(offered[name])


@pytest.mark.parametrize(("name", "turbines"), [("onshore", 5), ("offshore", 5), ("example", 3)])
def test_a_spec_that_init_wrote_opens_without_a_doubt(name, turbines):
    answer = wmplan.check(
        wmplan.load_spec(RELEASE / "first" / f"{name}.yaml", as_of="2027-01-01")
    ).to_dict()
    assert (len(answer["turbines"]), answer["doubts"]) == (turbines, [])


def test_a_spec_that_init_wrote_means_what_it_meant():
    spec = wmplan.load_spec(RELEASE / "first" / "onshore.yaml", as_of="2027-01-01")
    first, *_, last = spec.turbines
    # The log has A1's gearbox in March 2020, and both it and A5 began on a month's first day.
    assert (first.type, first.farm, first.ages) == ("V80", "Alder Hill", (82, 164, 164, 164))
    assert (last.type, last.ages, last.remaining) == ("V90", (124,) * 4, 300 - 124)
    assert {name: life.failures for name, life in spec.learned.items()} == {
        "gearbox": 2,
        "generator": 1,
        "main_bearing": 0,
        "blades": 0,
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "settings", "failed"),
    [
        ("campaign", COARSE, "T01/generator"),
        ("mixed", [], "S2/gearbox"),
        ("weekly", COARSE, "T02/generator"),  # a plan that was cut to the work that is due
    ],
)
def test_a_stored_plan_is_compared_with_and_renewed(tmp_path, folder, settings, failed):
    last = shutil.copy(RELEASE / folder / "plan.json", tmp_path)
    stored = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    listed = stored["turbines"] + stored.get("not_due", {}).get("turbines", [])
    dates = {turbine["id"]: turbine["date"] for turbine in listed}
    spec = wmplan.load_spec(RELEASE / folder / "spec.yaml", settings=settings)
    wmplan.plan(spec, failed=[failed], previous=last).save(last)
    changes = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))["changes"]
    turbine = failed.partition("/")[0]
    change = next(change for change in changes if change["id"] == turbine)
    assert change["before"]["date"] == dates[turbine]
    assert "failure" in change["cause"]


def test_a_plan_s_alternatives_keep_their_attributes():
    plan = weekly_plan()
    paths = ["extra_by_period", "extra_if_skipped", "parts.name", "parts.age"]
    paths += ["parts.chance_of_failing", "parts.is_listed", "parts.extra_if_changed"]
    alternatives = plan.alternatives(plan.explained)
    assert [path for path in paths if not resolves(alternatives, path)] == []
