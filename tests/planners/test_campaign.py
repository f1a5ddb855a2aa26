"""The campaign planner against exact optima, and the campaign world against outside figures."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import ROOT, WINTER_DEAR, keys, load, part, shared_farm
from test_tiny_farm import FARMS
from tiny_farm import random_farm, solve

from wmplan import load_spec, plan, simulate
from wmplan.parallel import Workers
from wmplan.planners.campaign.pilot import prepared_policy
from wmplan.planners.campaign.policy import PlannedDispatcher
from wmplan.planners.campaign.ruled import RuleDispatcher, RulePolicy
from wmplan.planners.campaign.rules import CampaignRule
from wmplan.simulation.comparison import compare
from wmplan.simulation.ledger import CAMPAIGNS, PERIODS_DOWN, Accounts
from wmplan.world.steps import total_costs

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


def as_keys(tiny):
    """A tiny farm as a spec. No notice gives a booking one period ahead, so that is set apart."""
    campaign = {"cost": np.array(tiny.cost).tolist(), "notice": max(tiny.notice - 1, 0)}
    campaign |= {"capacity": int(tiny.capacity)} if tiny.capacity else {}
    campaign |= (
        {"closed": [MONTHS[month - 1] for month in sorted(tiny.closed)]} if tiny.closed else {}
    )
    fleet = [
        {
            "id": f"T{index}",
            "life": int(end),
            "ages": {name: int(each.age) for name, each in zip("ab", parts, strict=False)},
            "failed": [name for name, each in zip("ab", parts, strict=False) if each.failed],
        }
        for index, (parts, end) in enumerate(zip(tiny.turbines, tiny.ends, strict=True))
    ]
    parts = [
        part(*map(float, (each.scale, each.shape, each.preventive, each.corrective)))
        for each in tiny.turbines[0]
    ]
    return keys(
        *parts,
        life=int(max(tiny.ends)),
        mobilization=float(tiny.mobilization),
        revenue=np.array(tiny.revenue).tolist(),
        discount_rate=float(tiny.discount**-12 - 1),
        turbines=fleet,
        campaign=campaign,
    )


def as_farm(tiny):
    farm = shared_farm(load(as_keys(tiny)))
    return replace(
        farm, vessel=replace(farm.vessel, notice=tiny.notice, first_period=max(tiny.notice, 1))
    )


class Judged(PlannedDispatcher):
    """The planner, with the exact regret of each of its decisions summed."""

    def __init__(self, tiny, runs):
        super().__init__(prepared_policy(as_farm(tiny)), range(runs), 0)
        self.solution, self.regret = solve(tiny), np.zeros(runs)
        self.shape = (runs, self.farm.turbines, -1)

    def jobs(self, now, new_failures):
        (lives,) = self.lives.cohorts
        installed = lives.installed.reshape(self.shape).copy()
        self.before = installed, (lives.fails_in <= now).reshape(self.shape)
        return super().jobs(now, new_failures)

    def review(self, now, changed):
        super().review(now, changed)
        notice = self.farm.vessel.notice
        booked = np.pad(self.vessel.is_booked, [(0, 0), (0, notice)])[:, now : now + notice + 1]
        if now == 0:
            self.regret += self.solution.first_regret(bool(booked[0, -1]))
        else:
            replaced = self.lives.cohorts[0].installed.reshape(self.shape) == now
            decisions = booked[:, 0], replaced, booked[:, -1]
            self.regret += self.solution.regret(now, *self.before, booked[:, :-1], *decisions)


def excess(tiny, runs=300):
    crew = Judged(tiny, runs)
    costs = total_costs(crew.world.unfold(), runs) - crew.regret
    # What is left of each life's cost is the optimum, on average. That checks the simulated world.
    assert costs.mean() == approx(crew.solution.optimum, abs=4 * costs.std() / runs**0.5)
    return crew.regret.mean() / crew.solution.optimum


@pytest.mark.slow
def test_random_tiny_farms_are_planned_near_their_optima():
    excesses = np.array([excess(random_farm(seed)) for seed in range(40)])
    assert excesses.mean() < 0.003
    assert (excesses < 0.01).mean() >= 0.95


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "books", "exact"), [(2, True, 913.2931), (3, False, 688.2385), (5, True, 599.2948)]
)
def test_the_first_decision_and_the_cost_of_a_spec(case, books, exact):
    spec = load(as_keys(FARMS[case]))
    result = plan(spec)
    assert result.decisions[0].books == books
    assert [each.status for each in result.campaigns[:1]] == ["book now" if books else "expected"]
    cost = result.saving.expected_cost
    assert exact - 3 * cost.standard_error < cost.mean < 1.01 * exact + 3 * cost.standard_error


@pytest.mark.parametrize(("case", "exact"), [(2, 1343.6843), (3, 965.7765), (5, 821.6321)])
def test_running_to_failure_books_at_each_failure(case, exact):
    (outcome,) = simulate(load(as_keys(FARMS[case])), policies="run-to-failure", runs=6000).policies
    assert outcome.total_cost.mean == approx(exact, abs=3 * outcome.total_cost.standard_error)


def test_what_a_booking_saves_is_near_the_exact_difference():
    with_it, without = solve(FARMS[5]).first_booking
    assert plan(load(as_keys(FARMS[5]))).decisions[0].saves == approx(without - with_it, rel=0.35)


@pytest.mark.slow
def test_a_large_farm_without_wear_costs_its_exact_optimum():
    fleet = [{"id": f"T{index}"} for index in range(80)]
    campaign = {"cost": 1200, "notice": 2, "closed": "November to February"}
    content = keys(
        part(60, 1, 750, 750),
        mobilization=400,
        turbines=fleet,
        campaign=campaign,
        discount_rate=0.995**-12 - 1,
    )
    (outcome,) = simulate(
        load(content | {"revenue": {"mean": 150, "amplitude": 0.3}}), policies="lifecycle", runs=150
    ).policies
    assert outcome.total_cost.mean == approx(285_766.9, abs=3 * outcome.total_cost.standard_error)


class OneAtATime(RuleDispatcher):
    """The reference case's own rule: book when enough are down and nothing is booked."""

    def books(self, now, period):
        pending = self.vessel.is_booked[:, now + 1 : period].any(axis=1)
        return super().books(now, period) & ~pending


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "campaigns", "availability", "total"),
    [
        (CampaignRule(down=3), 13.0, 0.9766, 107.3),
        (CampaignRule(down=5), 9.7, 0.9630, 102.5),
        (CampaignRule(months=(5,)), 10, 0.9653, 102.0),
    ],
)
def test_the_reference_farm_of_dinwoodie_et_al(rule, campaigns, availability, total):
    farm = shared_farm(load_spec(ROOT / "configs" / "offshore" / "spec.yaml"))

    class Reference(RulePolicy):
        def unfold(self, runs, seed):
            return OneAtATime(farm, [rule], runs, seed).world.unfold()

    accounts = Accounts(
        np.zeros(121, dtype=int), ("major part",), dict.fromkeys(farm.cohorts[0].ids, 0), 80
    )
    (tally,) = compare({"": [Reference(farm, rule)]}, accounts, 1500, 0, Workers()).values()
    assert tally.counts[CAMPAIGNS].mean == approx(campaigns, abs=0.2)
    assert 1 - tally.counts[PERIODS_DOWN].mean / (80 * 120) == approx(availability, abs=0.001)
    assert np.concatenate(tally.totals).mean() / 1000 == approx(total, rel=0.01)


def small_farm(**campaign):
    fleet = [{"id": f"T{index}", "ages": {"a": 4 * index}} for index in range(6)]
    return keys(
        part(30, 3, 40, 110),
        part(45, 2, 20, 55),
        life=60,
        revenue=25,
        turbines=fleet,
        campaign={"cost": 80, **campaign},
    )


@pytest.mark.slow
def test_the_planner_beats_or_ties_every_tuned_rule_on_any_workers(cli, write):
    spec = write(small_farm(notice=1, closed="December to February"))
    result = cli("simulate", spec, "--runs", 400, "--format", "json").json
    assert result == cli("simulate", spec, "--runs", 400, "--jobs", 2, "--format", "json").json
    by_name = {each["name"]: each for each in result["policies"]}
    assert (
        by_name["lifecycle"]["excess"]["mean"]
        <= 2 * by_name["lifecycle"]["excess"]["standard_error"]
    )
    assert by_name["batch"]["saving"]["mean"] > 0.5 * by_name["lifecycle"]["saving"]["mean"]
    (rule,) = by_name["calendar"]["rules"]
    assert not {12, 1, 2} & set(rule["months"])
    assert by_name["calendar"]["campaigns"]["mean"] <= 5 * len(rule["months"])
    refused = cli("simulate", spec, "--policy", "nextpm")
    assert (refused.code, "cannot share a vessel" in refused.err) == (2, True)


@pytest.mark.slow
def test_a_free_campaign_changes_nothing():
    plain = keys(
        part(),
        part(110, 2),
        life=120,
        lead_time=2,
        mobilization=WINTER_DEAR,
        turbines=[{"id": "A"}, {"id": "B", "ages": {"a": 50}}],
    )
    alone, free = load(plain), load(plain | {"campaign": {"cost": 0}})
    assert [each.advice for each in plan(free).turbines] == [
        each.advice for each in plan(alone).turbines
    ]
    assert plan(free).saving == plan(alone).saving
    ours, theirs = (
        simulate(each, policies="lifecycle", runs=50).policies[0] for each in (free, alone)
    )
    assert ours.total_cost == theirs.total_cost
    assert 0 < ours.campaigns.mean <= ours.visits.mean


@pytest.mark.slow
def test_a_nearly_free_campaign_costs_what_turbines_alone_do():
    plain = keys(
        part(30, 3), part(45, 2), life=80, turbines=[{"id": "A"}, {"id": "B", "ages": {"a": 9}}]
    )
    specs = load(plain | {"campaign": {"cost": 1e-6}}), load(plain)
    ours, theirs = (
        simulate(each, policies="lifecycle", runs=500).policies[0].total_cost for each in specs
    )
    assert ours.mean == approx(theirs.mean, rel=0.003)


@pytest.mark.slow
def test_a_campaign_worked_out_by_hand(cli, write):
    """Nothing more can fail. The month's wait for one more day of notice makes it April."""
    fleet = [{"id": "A", "failed": ["a"]}, {"id": "B"}, {"id": "C", "failed": ["a"], "life": 6}]
    campaign = {"cost": 100, "notice": "2 months", "day_rate": 4, "days_per_turbine": 3}
    spec = write(
        keys(
            part(900, 50),
            as_of="2027-01-02",
            life=60,
            revenue=30,
            turbines=fleet,
            campaign=campaign,
        )
    )
    result = cli("plan", spec, "--format", "json").json
    (campaign,) = result["campaigns"]
    assert (campaign["status"], campaign["date"], campaign["book_by"]) == (
        "book now",
        "2027-04-01",
        "2027-02-01",
    )
    assert (campaign["turbines"], campaign["cost"]) == (
        [{"id": "A", "components": ["a"]}],
        approx(100 + 12 + 5 + 202),
    )
    assert result["decisions"][0]["saves"] == approx(30, rel=1e-3)
    assert {each["id"]: (each["status"], each["lost_revenue"]) for each in result["turbines"]} == {
        "A": ("waiting", approx(120)),
        "B": ("run to failure", None),
        "C": ("not worth repairing", approx(180)),
    }
    assert result["expected_cost"]["mean"] == approx(319 + 120 + 180)
    assert "Book now for Apr 2027, by 2027-02-01" in cli("plan", spec).out
    calendar = cli("plan", spec, "--format", "ics").out
    assert "DTSTART;VALUE=DATE:20270201" in calendar


@pytest.mark.slow
def test_due_within_speaks_up_when_the_day_to_book_comes_near(cli, write):
    campaign = {"cost": 100, "notice": 2, "closed": ["January to June"]}
    spec = write(keys(part(20, 50, age=11), life=25, revenue=30, campaign=campaign))
    book_by = cli("plan", spec, "--format", "json").json["campaigns"][0]["book_by"]
    assert book_by in ("2027-05-01", "2027-06-01")
    assert cli("plan", spec, "--due-within", "3 months").out == ""
    assert book_by in cli("plan", spec, "--due-within", "6 months").out


@pytest.mark.slow
def test_a_booked_campaign_gets_its_best_list_within_its_capacity():
    content = small_farm(notice=1, capacity=2)
    content["booked"] = [
        {"date": "2027-06-10"},
        {"turbine": "T0", "components": ["b"], "date": "2027-06-20"},
    ]
    result = plan(load(content), failed=["T1/b"])
    booked = next(each for each in result.campaigns if each.status == "booked")
    assert (booked.period, len(booked.turbines), "b" in booked.turbines["T0"]) == (6, 2, True)
    assert max(len(each.turbines) for each in result.campaigns) == 2
    (outcome,) = simulate(load(content | {"life": 6}), policies="run-to-failure", runs=20).policies
    assert outcome.campaigns.mean >= 1 <= outcome.preventive_replacements.mean + 0.2


@pytest.mark.slow
def test_farms_book_for_themselves_with_types_findings_and_monitoring():
    content = small_farm(notice=1)
    content["components"]["a"]["monitoring"] = {"detects": 0.7, "warning": 5}
    for index, turbine in enumerate(content["turbines"]):
        turbine |= {
            "farm": "xy"[index % 2],
            "type": "big" if index < 3 else "small",
            "life": 60 - index,
        }
    content["types"] = {"big": {"components": {"b": "none"}}, "small": {}}
    content["farms"] = {"y": {"campaign": {"closed": "January to April"}}}
    content["findings"] = [{"turbine": "T0", "component": "a", "fails_in": "4 to 8"}]
    whole = plan(load(content))
    alone = plan(load(content | {"turbines": content["turbines"][::2], "farms": {}}))
    assert whole.decisions[0].saves == alone.decisions[0].saves
    first = next(each for each in whole.turbines if each.turbine.id == "T0")
    assert (first.reason, 2 <= first.period <= 6) == ("finding", True)
    assert all((each.period - 1) % 12 >= 4 for each in whole.campaigns if each.farm == "y")


def test_a_charter_is_paid_in_full_and_sets_the_capacity():
    vessel = shared_farm(
        load(small_farm(day_rate=10, charter="20 days", days_per_turbine=6))
    ).vessel
    assert (vessel.cost[1], vessel.capacity[1]) == (approx(280), 3)


@pytest.mark.parametrize(
    ("change", "place", "mend"),
    [
        ({"revenue": None, "campaign": {"notice": 1}}, "campaign.notice", "add a `revenue`"),
        ({"revenue": None, "campaign": {"capacity": 1}}, "campaign.capacity", "add a `revenue`"),
        ({"revenue": None, "campaign": {"closed": ["May"]}}, "campaign.closed", "add a `revenue`"),
        (
            {"campaign": {"closed": ["March to February"]}},
            "campaign.closed",
            "no period of the year",
        ),
        ({"campaign": {"closed": ["Marhc"]}}, "campaign.closed.0", "November to February"),
        (
            {"campaign": {"closed": ["June"]}, "booked": [{"date": "2027-06-10"}]},
            "booked.0.date",
            "closed period",
        ),
        (
            {
                "campaign": {"capacity": 1},
                "booked": [
                    {"turbine": id, "components": "a", "date": "2027-06-10"} for id in ("T1", "T2")
                ],
            },
            "booked.1.date",
            "past its capacity of 1",
        ),
        (
            {"campaign": {"day_rate": 9, "charter": 2, "days_per_turbine": 3}},
            "campaign.charter",
            "too short for one turbine",
        ),
        ({"campaign": {"day_rate": 9}}, "campaign.day_rate", "days_per_turbine or charter"),
        ({"campaign": None, "booked": [{"date": "2027-06-10"}]}, "booked.0.date", "no `campaign`"),
    ],
)
def test_a_fault_names_its_place_and_its_mend(cli, write, change, place, mend):
    result = cli(
        "plan", write({key: value for key, value in (small_farm() | change).items() if value})
    )
    assert (result.code, place in result.err, mend in result.err) == (2, True, True), result.err
