"""The campaign planner against exact optima, and the campaign world against outside figures."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import ROOT, WINTER_DEAR, keys, load, part, shared_farm
from test_tiny_farm import FARMS
from tiny_farm import Part, TinyFarm, booked_and_never, random_farm, solve, worn_farm
from tiny_specs import as_keys, loss_of_todays_choice

from wmplan import load_spec, plan, simulate
from wmplan.parallel import Workers
from wmplan.planners.campaign.pilot import prepared_policy
from wmplan.planners.campaign.policy import PlannedDispatcher
from wmplan.planners.campaign.ruled import RuleDispatcher, RulePolicy
from wmplan.planners.campaign.rules import CampaignRule
from wmplan.simulation.comparison import compare
from wmplan.simulation.ledger import CAMPAIGNS, PERIODS_DOWN, Accounts
from wmplan.world.steps import total_costs


def as_farm(tiny):
    """Return a tiny farm as the recursion has it, which books its first period at time 0."""
    farm = shared_farm(load(as_keys(tiny)))
    return replace(farm, vessel=replace(farm.vessel, first_period=max(tiny.notice, 1)))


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


@pytest.mark.long
def test_random_tiny_farms_are_planned_near_their_optima():
    excesses = np.array([excess(random_farm(seed)) for seed in range(40)])
    assert excesses.mean() < 0.003
    assert (excesses < 0.01).mean() >= 0.95


@pytest.mark.slow
def test_the_first_few_of_those_are_too():
    assert max(excess(random_farm(seed)) for seed in range(5)) < 0.01


def as_dated(tiny):
    """Return a tiny farm as a spec of 1 January has it, with the periods of its notice barred."""
    return replace(tiny, barred=frozenset(range(1, tiny.notice + 1)))


@pytest.mark.slow
@pytest.mark.parametrize(("case", "books"), [(2, True), (3, False), (5, True)])
def test_the_first_decision_and_the_cost_of_a_spec(case, books):
    tiny = as_dated(FARMS[case])
    result = plan(load(as_keys(tiny)))
    assert result.decisions[0].books == books
    assert [each.status for each in result.campaigns[:1]] == ["book now" if books else "expected"]
    exact = solve(tiny).optimum
    cost = result.saving.expected_cost
    assert exact - 3 * cost.standard_error < cost.mean < 1.01 * exact + 3 * cost.standard_error


@pytest.mark.slow
@pytest.mark.parametrize("case", [2, 3, 5])
def test_running_to_failure_is_near_the_optimum_without_early_replacements(case):
    tiny = as_dated(FARMS[case])
    never_early = [[replace(each, preventive=1e9) for each in parts] for parts in tiny.turbines]
    exact = solve(replace(tiny, turbines=never_early)).optimum
    (outcome,) = simulate(load(as_keys(tiny)), policies="run-to-failure", runs=2000).policies
    cost = outcome.total_cost
    assert exact - 3 * cost.standard_error < cost.mean < 1.01 * exact + 3 * cost.standard_error
    assert outcome.preventive_replacements.mean == 0


@pytest.mark.parametrize(("case", "exact"), [(2, 1343.6843), (3, 965.7765), (5, 821.6321)])
def test_at_once_books_at_each_failure(case, exact):
    policy = RulePolicy(as_farm(FARMS[case]), CampaignRule())
    costs = total_costs(policy.unfold(range(6000), 0), 6000)
    assert costs.mean() == approx(exact, abs=3 * costs.std() / 6000**0.5)


@pytest.mark.slow
def test_todays_decision_on_worn_farms_with_bookings_is_near_the_exact_one():
    """The benchmark's `worn-farms` holds 200 of them to the same limits."""
    losses = [loss_of_todays_choice(worn_farm(seed)) for seed in range(8)]
    assert np.mean(losses) < 0.002
    assert max(losses) < 0.03


@pytest.mark.slow
def test_no_second_vessel_is_booked_while_the_first_has_room():
    worn = [[Part(30, 5, 60, 250, age=36)]] * 2
    tiny = TinyFarm(worn, [18, 18], 20, 60, 300, notice=3, capacity=2, booked=frozenset({3}))
    booked, never = booked_and_never(replace(tiny, barred=frozenset({1, 2})))
    result = plan(load(as_keys(tiny)))
    (decision,) = result.decisions
    assert (decision.books, decision.saves) == (False, approx(booked - never, rel=0.01))
    cost = result.saving.expected_cost
    assert cost.mean == approx(never, abs=3 * cost.standard_error)


@pytest.mark.slow
def test_a_large_farm_without_wear_costs_its_exact_optimum():
    fleet = [{"id": f"T{index}"} for index in range(80)]
    campaign = {"cost": 1200, "notice": 3, "closed": "November to February"}
    content = keys(
        part(60, 1, 750, 750),
        mobilization=400,
        turbines=fleet,
        campaign=campaign,
        discount_rate=0.995**-12 - 1,
    )
    farm = shared_farm(load(content | {"revenue": {"mean": 150, "amplitude": 0.3}}))
    costs = total_costs(prepared_policy(farm).unfold(range(150), 0), 150)
    assert costs.mean() == approx(285_766.9, abs=3 * costs.std() / 150**0.5)


class OneAtATime(RuleDispatcher):
    """The reference case's own rule: book when enough are down and nothing is booked."""

    def books(self, now, period):
        pending = self.vessel.is_booked[:, now + 1 : period].any(axis=1)
        return super().books(now, period) & ~pending


def reference_farm(rule, notice):
    """Return the campaigns, availability and cost in millions of Dinwoodie et al.'s farm."""
    path = ROOT / "configs" / "offshore" / "spec.yaml"
    farm = shared_farm(load_spec(path, settings={"campaign.notice": notice}))

    class Reference(RulePolicy):
        def unfold(self, runs, seed):
            return OneAtATime(farm, [rule], runs, seed).world.unfold()

    accounts = Accounts(
        np.zeros(121, dtype=int), ("major part",), dict.fromkeys(farm.cohorts[0].ids, 0), 80
    )
    (tally,) = compare({"": [Reference(farm, rule)]}, accounts, 1500, 0, Workers()).values()
    availability = 1 - tally.counts[PERIODS_DOWN].mean / (80 * 120)
    return tally.counts[CAMPAIGNS].mean, availability, np.concatenate(tally.totals).mean() / 1000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "campaigns", "availability", "total"),
    [
        (CampaignRule(down=3), 13.0, 0.9766, 107.3),
        (CampaignRule(down=5), 9.7, 0.9630, 102.5),
        (CampaignRule(months=(5,)), 10, 0.9653, 102.0),
    ],
)
def test_the_reference_farm_as_another_monthly_model_has_it(rule, campaigns, availability, total):
    """That model's vessel comes three periods after it is called."""
    assert reference_farm(rule, "3 months") == (
        approx(campaigns, abs=0.2),
        approx(availability, abs=0.001),
        approx(total, rel=0.01),
    )


@pytest.mark.slow
def test_the_reference_farm_as_an_hourly_model_has_it():
    """NREL's WOMBAT gave 13 to 15 campaigns. The paper's four models span that availability."""
    campaigns, availability, _ = reference_farm(CampaignRule(down=3), "2 months")
    assert 13 <= campaigns <= 15
    assert 0.969 <= availability <= 0.987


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
    result = cli("simulate", spec, "--runs", 200, "--format", "json").json
    assert result == cli("simulate", spec, "--runs", 200, "--jobs", 2, "--format", "json").json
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
    """Nothing more can fail. Two months from 2 January reach March."""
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
        "2027-03-02",
        "2027-01-02",
    )
    assert (campaign["turbines"], campaign["cost"]) == (
        [{"id": "A", "components": ["a"]}],
        approx(100 + 12 + 5 + 202),
    )
    assert result["decisions"][0]["saves"] == approx(30, rel=1e-3)
    assert {each["id"]: (each["status"], each["lost_revenue"]) for each in result["turbines"]} == {
        "A": ("waiting", approx(90 - 30 / 31)),
        "B": ("run to failure", None),
        "C": ("not worth repairing", approx(180 - 30 / 31)),
    }
    assert result["expected_cost"]["mean"] == approx(319 + 90 + 180 - 2 * 30 / 31)
    assert "the crane can come from 2027-03-02" in cli("plan", spec).out
    calendar = cli("plan", spec, "--format", "ics").out
    assert "DTSTART;VALUE=DATE:20270102" in calendar


@pytest.mark.slow
def test_due_within_speaks_up_when_the_day_to_book_comes_near(cli, write):
    campaign = {"cost": 100, "notice": 2, "closed": ["January to June"]}
    spec = write(keys(part(20, 50, age=11), life=25, revenue=30, campaign=campaign))
    book_by = cli("plan", spec, "--format", "json").json["campaigns"][0]["book_by"]
    assert book_by in ("2027-05-01", "2027-06-01")
    assert cli("plan", spec, "--due-within", "3 months").out == ""
    assert book_by in cli("plan", spec, "--due-within", "6 months").out


@pytest.mark.slow
@pytest.mark.usefixtures("rough_estimates")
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
@pytest.mark.usefixtures("rough_estimates")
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
