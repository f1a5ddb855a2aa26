"""The rolling horizon: its books, its common truth, and a planner that cannot see ahead."""

import csv
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from support import CREW, keys, load, part

from wmplan import farm_simulate, load_spec
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.cost_model import CostModel
from wmplan.planners.registry import CREW_RULES
from wmplan.simulation.farm.rolling import Run
from wmplan.simulation.farm.scenario import Scenario

SHORT = ["crew.horizon=16"]


@pytest.mark.slow
def test_the_books_balance_against_the_event_log(cli, tmp_path):
    log = tmp_path / "events.csv"
    options = ("--length", 32, "--runs", 1, "--events", log, "--set", *SHORT, "--format", "json")
    result = cli("farm", "simulate", CREW, *options).json
    with log.open() as file:
        events = list(csv.DictReader(file))
    assert {each["name"] for each in result["policies"]} == set(CREW_RULES)
    for policy in result["policies"]:
        own = [each for each in events if each["policy"] == policy["name"]]
        kinds = [each["event"] for each in own]
        figures = {key: value["mean"] for key, value in policy.items() if "mean" in value}
        assert figures["net_profit"] == pytest.approx(sum(float(each["amount"]) for each in own))
        assert figures["revenue"] == pytest.approx(1080 * 12 * 32 * figures["availability"])
        prices = {
            "farm_visit": 10_000,
            "turbine_visit": 3500,
            "preventive": 8000,
            "corrective": 12_000,
            "turbine_failure": 10_000,
        }
        assert figures["expenditure"] == pytest.approx(sum(prices.get(kind, 0) for kind in kinds))
        assert figures["failures"] == kinds.count("failure") >= kinds.count("corrective")
        assert (figures["preventive_replacements"] == 0) == (policy["name"] == "reactive")
        work = [each for each in own if each["event"] in ("preventive", "corrective")]
        batches = Counter((each["period"], each["turbine"]) for each in work)
        assert figures["batch_size"] == pytest.approx(len(work) / len(batches))
        if size := {"sc-cbm1": 1, "bc-cbom1": 3}.get(policy["name"]):
            assert set(batches.values()) == {size}


@pytest.mark.slow
def test_changing_the_future_changes_no_earlier_decision():
    spec, turn = load_spec(CREW, settings=SHORT), 24

    class Altered(Scenario):
        """Whatever lies more than `turn` periods along a path is different."""

        def _draw(self, *arguments):
            paths = super()._draw(*arguments)
            levels = paths.levels + 0.5 * (np.arange(paths.levels.shape[1]) > turn)
            return replace(paths, life=np.minimum(paths.life, turn + 3), levels=levels)

    logs = []
    for kind in (Scenario, Altered):
        truth = kind(spec, 48, 0, 0, {})
        if kind is Altered:
            truth.revenue[:, turn:] *= 9
            truth.open[:, turn:] = False
        run = Run(CostModel(spec, 48, forecast=False), truth, Condition.of(spec), log=True)
        logs.append(run.follow(CREW_RULES["mc-cbom"], 48, 4).events)
    before = [[event for event in log if event.period <= turn] for log in logs]
    assert before[0] == before[1]
    assert any(event.kind == "preventive" for event in before[0])
    assert logs[0] != logs[1]


@pytest.mark.slow
def test_workers_and_company_change_nothing():
    spec, options = load_spec(CREW, settings=SHORT), {"length": 24, "events": True}
    (alone,) = farm_simulate(spec, policies=["reactive"], **options).policies
    both = farm_simulate(spec, policies=["mc-cbom", "reactive"], jobs=2, **options).policies
    assert alone.events in [each.events for each in both]


def test_lives_without_sensors_follow_the_lifetime():
    turbines = [{"id": f"T{index}", "ages": {"a": 30}} for index in range(2000)]
    spec = load(keys(part(50, 2), turbines=turbines, farms={"x": {"visit_cost": 1, "revenue": 1}}))
    failed = Scenario(spec, 40, 0, 0, {}).in_place(0, Condition.of(spec)).life <= 20
    assert abs(failed.mean() - (1 - np.exp(0.36 - 1))) < 3 * failed.std() / 2000**0.5


def test_the_truth_can_be_drawn_from_histories(write):
    rows = [f"u,{day},{21 ** (day / 20)}" for day in range(21)]
    histories = write("\n".join(["unit,days,value", *rows]), "histories.csv")
    spec = load_spec(CREW, settings=[*SHORT, "farms.farm1.revenue=1e6"])
    (outcome,) = farm_simulate(
        spec, policies="reactive", length=30, runs=1, histories=histories, events=True
    ).policies
    own = [
        (each.kind, each.period)
        for each in outcome.events[0]
        if (each.turbine, each.part) == (0, 0)
    ]
    repaired = next(period for kind, period in own if kind == "corrective")
    assert ("failure", repaired + 10) in own
