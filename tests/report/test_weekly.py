"""Planning week after week: what changed, and why the plan is as it is."""

import json
from dataclasses import dataclass

import numpy as np
import pytest
from support import FROZEN, keys, part

from wmplan import load_spec, plan
from wmplan.domain.estimate import Estimate
from wmplan.domain.problem import NEVER
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.world.own_visits import Assignment
from wmplan.world.steps import total_costs

pytestmark = pytest.mark.usefixtures("rough_estimates")

LOG = "turbine,component,date,kind\n"
FLEET = [{"id": f"T{n}", "commissioned": f"{2021 + n}-01-01"} for n in range(1, 4)]


@pytest.fixture
def weekly(cli, write, tmp_path):
    def run(*options, log="", **more):
        write(LOG + log, "log.csv")
        parts = part(), part(scale=200, shape=2, preventive=30, corrective=100)
        spec = write(
            keys(*parts, period="quarter", life=140, turbines=FLEET, replacements="log.csv") | more
        )
        return cli("plan", spec, "--previous", tmp_path / "last.json", "--jobs", 1, *options)

    def changes(*options, **more):
        run("--output", tmp_path / "last.json", *options, **more)
        entries = json.loads((tmp_path / "last.json").read_text())["changes"]
        return {(each["id"], each["change"]): each["cause"] for each in entries}

    run.changes = changes
    return run


def test_each_change_has_its_kind_and_cause(weekly):
    assert "does not exist yet" in weekly().err
    assert weekly.changes() == weekly.changes() == {}
    finding = {"findings": [{"turbine": "T3", "component": "b", "fails_in": "3 to 9 months"}]}
    found = {("T3", "moved"): "a finding of b", ("T3", "scope"): "a finding of b"}
    assert weekly.changes(**finding) == found
    booked = finding | {"booked": [{"turbine": "T3", "components": ["b"], "date": "2027-02-01"}]}
    assert list(weekly.changes(**booked)) == [("T3", "booked")]
    done = weekly.changes("--as-of", "2027-02-08", log="T3,b,2027-02-02,preventive", **booked)
    assert done == {("T3", "done"): "a logged replacement of b"}


def test_failures_removed_turbines_and_new_ones(weekly):
    weekly.changes()
    changes = weekly.changes("--failed", "T2/a", turbines=[*FLEET[1:], {"id": "T9"}])
    assert changes["T2", "moved"] == "a failure of a"
    assert changes["T1", "dropped"] == "the turbine is no longer in service"
    assert ("T9", "new") in changes


def test_a_failure_elsewhere_moves_work_through_the_learned_lifetime(weekly):
    learning = {"components": {"a": part(corrective=600) | {"lifetime": "learn"}}}
    weekly.changes(**learning)
    changes = weekly.changes(log="T1,a,2026-06-01,failure", **learning)
    assert {cause for (id, _), cause in changes.items() if id == "T3"} == {
        "the learned lifetime of a"
    }


@pytest.mark.slow
def test_campaigns_change_too(weekly):
    crane = {"campaign": {"cost": 30}, "revenue": "40 per month", "life": 50}
    weekly.changes(**crane)
    assert weekly.changes(**crane) == {}
    booked = crane | {"booked": [{"date": "2027-01-15"}]}
    assert ("campaign", "booked") in weekly.changes(**booked)
    assert ("campaign", "done") in weekly.changes("--as-of", "2027-04-05", **booked)


def test_a_change_to_work_that_is_not_due_is_no_news(weekly):
    young = {"turbines": FLEET[2:], "mobilization": 50}
    soon = ("--due-within", "1 month")
    weekly.changes(*soon, **young)
    assert weekly(*soon, **young).out == ""
    assert weekly(*soon, **young | {"mobilization": 0}).out == ""
    assert weekly.changes(**young | {"mobilization": 0}).keys() >= {("T3", "moved")}


def test_a_plan_of_release_1_is_read(cli):
    result = cli(
        "plan", FROZEN / "spec.yaml", "--previous", FROZEN / "plan-1.0.json", "--format", "json"
    )
    earlier = {
        each["id"]: each["date"]
        for each in json.loads((FROZEN / "plan-1.0.json").read_text())["turbines"]
    }
    differing = {
        each["id"] for each in result.json["turbines"] if each["date"] != earlier[each["id"]]
    }
    assert {each["id"] for each in result.json["changes"] if each["change"] != "scope"} == differing


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda text: text[:300], "not a whole plan"),
        (lambda text: "", "not a whole plan"),
        (lambda text: text.replace('"plan"', '"simulate"'), "command"),
        (lambda text: text.replace('"date": "20', '"date": "x'), "turbines, 0, date"),
        (lambda text: text.replace('"name": "spec"', '"name": "Elm"'), "the plan of 'Elm'"),
        (lambda text: text.replace('"T', '"X'), "another spec's"),
    ],
)
def test_a_damaged_plan_or_another_spec_s_is_left_whole(weekly, tmp_path, spoil, said):
    weekly.changes()
    last = tmp_path / "last.json"
    last.write_text(spoilt := spoil(last.read_text()))
    result = weekly("--output", last)
    assert (result.code, last.read_text()) == (2, spoilt)
    assert said in result.err


@dataclass
class FirstVisit:
    """The planner, but for its first visit, which holds until something fails."""

    planner: object
    period: int
    parts: np.ndarray

    def next_visit(self, now, state):
        if now:
            return self.planner.next_visit(now, state)
        return np.full(len(state), self.period), np.tile(self.parts, (len(state), 1))

    def scope(self, now, state, planned):
        parts = self.planner.scope(now, state, planned)
        is_first = ~state.is_down & (state.ages > now).all(axis=1)
        return np.where(is_first[:, None], planned, parts)


@pytest.mark.slow
def test_the_explained_costs_are_those_of_simulation(write):
    parts = part(scale=24, age=9), part(26, 2.5, 30, 150, age=9), part(40, 2, 40, 120, age=2)
    result = plan(
        load_spec(
            write(keys(*parts, period="quarter", life=60, mobilization=20, discount_rate="6%"))
        )
    )
    (turbine,) = result.turbines
    (priced,) = result.pricing[0].cohorts
    options = result.alternatives(turbine)
    listed = np.array([each.is_listed for each in options.parts])
    assert listed.tolist() == [True, True, False]

    def costs(period, parts):
        policy = FirstVisit(LifecyclePolicy(priced.solved), period, parts)
        assignment = Assignment(priced.solved.problem, priced.cohort, lambda: policy)
        return total_costs(assignment.unfold(range(20_000), 0), 20_000)

    choices = [(period, listed, extra) for period, extra in options.extra_by_period.items()]
    choices.append((NEVER, listed, options.extra_if_skipped))
    choices += [
        (turbine.period, listed ^ (np.arange(3) == at), each.extra_if_changed)
        for at, each in enumerate(options.parts)
    ]
    advised = costs(turbine.period, listed)
    for period, chosen, extra in choices:
        real = Estimate.of(costs(period, chosen) - advised)
        # The prices are the planner's own, and assume a cost for the life after the next event.
        assert abs(extra - real.mean) < 3 * real.standard_error + 0.1 * extra
    for each, (scale, shape, age) in zip(
        options.parts, [(24, 3, 9), (26, 2.5, 9), (40, 2, 2)], strict=True
    ):
        hazard = ((age + turbine.period) / scale) ** shape - (age / scale) ** shape
        assert each.chance_of_failing == pytest.approx(1 - np.exp(-hazard))


@pytest.mark.parametrize(
    ("options", "more", "said"),
    [
        ([], {}, ["b: 4.0 years old", "It is off the list", "Add b", "Skip the visit"]),
        (["--finding", "T2/b=3 to 9 months"], {}, ["a finding puts its failure from 2027"]),
        (["--failed", "T2/b"], {"revenue": "40 per month"}, ["Repair now", "Never repair it"]),
        ([], {"campaign": {"cost": 30}}, ["the farm's campaign", "Leave it off this campaign"]),
        ([], {"life": "3 years"}, ["past its life"]),
    ],
)
def test_an_explanation_fits_a_screen(weekly, options, more, said):
    printed = weekly("--explain", "t2", *options, **more).out
    assert len(printed.splitlines()) < 32
    assert [each for each in said if each not in " ".join(printed.split())] == []


def test_the_page_explains_each_turbine_with_work(weekly, tmp_path):
    weekly("--output", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert page.count("<details><summary>T") == 3
    assert page.index("does not exist yet") < page.index("<table")
    assert "did you mean 'T1'" in weekly("--explain", "T11").err


def test_a_large_fleet_goes_by_farm_and_idle_turbines_are_counted(weekly):
    fleet = [
        {
            "id": f"T{n}",
            "farm": ["Elm", "Ash"][n % 2],
            "commissioned": f"{2024 if n < 6 else 1950}-01-01",
        }
        for n in range(30)
    ]
    printed = weekly(turbines=fleet).out
    assert all(
        each in printed for each in ("Elm: 3 turbines", "Ash: 3 turbines", "24 turbines have")
    )
    assert "T29" not in printed
