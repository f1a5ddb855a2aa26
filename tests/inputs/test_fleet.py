"""Types, lives, statuses, shared ids, findings and bookings, as they are read."""

import pytest
from support import keys, load, part

import wmplan
from wmplan import InputError, load_spec

pytestmark = pytest.mark.usefixtures("rough_estimates")

BIG = {
    "life": 300,
    "mobilization": 9,
    "components": {
        "a": {"preventive_cost": 60, "lifetime": {"weibull": {"scale": 70}}},
        "b": "none",
        "c": part(90, 2),
    },
}
OWN = [{"id": "S1", "ages": {"a": 20}}, {"id": "S2", "commissioned": "2020-03-01"}]
LARGE = [{"id": "L1", "ages": {"c": 30}}, {"id": "L2", "commissioned": "2016-08-01"}]
SMALL_ALONE = keys(part(), part(110, 2), period="quarter", life=240 // 3, turbines=OWN)
LARGE_ALONE = SMALL_ALONE | {
    "life": 100,
    "mobilization": 9,
    "turbines": LARGE,
    "components": {"a": part(70, 3, 60), "c": part(90, 2)},
}
MIXED = SMALL_ALONE | {
    "types": {"big": BIG | {"life": 100, "match": "V1*"}},
    "turbines": [*OWN, *(each | {"type": "v112 "} for each in LARGE)],
}


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        ["plan"],
        ["nextpm"],
        ["nextpm", "--method", "renewal"],
        ["pmspic"],
        ["periodic", "--policy", "age"],
    ],
)
def test_a_mixed_fleets_plan_is_its_types_plans_made_apart(cli, write, command):
    def answers(content):
        result = cli(*command, write(content), "--format", "json").json
        return {each.pop("id"): each | {"type": None} for each in result["turbines"]}, result.get(
            "cost_per_year", 0
        )

    (mixed, cost), (small, small_cost), (large, large_cost) = map(
        answers, (MIXED, SMALL_ALONE, LARGE_ALONE)
    )
    assert mixed == small | large
    assert cost == pytest.approx(small_cost + large_cost)


@pytest.mark.slow
def test_a_mixed_fleet_is_simulated_as_its_types_are():
    def costs(content):
        return {
            each.name: each.total_cost.mean
            for each in wmplan.simulate(load(content), runs=20).policies
        }

    small, large = costs(SMALL_ALONE), costs(LARGE_ALONE)
    assert costs(MIXED) == pytest.approx({name: small[name] + large[name] for name in small})


def test_check_shows_each_turbines_type_and_unmatched_models_are_told(cli, write):
    result = cli("check", write(MIXED), "--format", "json").json
    assert [(each["type"], each["remaining_periods"]) for each in result["turbines"]] == [
        (None, 80),
        (None, 53),
        ("big", 100),
        ("big", 58),
    ]
    assert [(each["type"], each["name"]) for each in result["components"]] == [
        ("big", "a"),
        ("big", "c"),
        (None, "a"),
        (None, "b"),
    ]
    assert "no type matches" in result["warnings"][0]


def test_the_farm_commands_take_one_type_and_refuse_a_mix(cli, write):
    farms = {"farms": {"x": {"visit_cost": 5, "revenue": 9}}}
    refused = cli("farm", "plan", write(MIXED | farms))
    assert (refused.code, "mixes the types" in refused.err) == (2, True)
    typed, plain = (
        load(each | farms) for each in (MIXED | {"turbines": MIXED["turbines"][2:]}, LARGE_ALONE)
    )
    assert wmplan.farm_plan(typed).costs == wmplan.farm_plan(plain).costs


def test_a_register_gives_models_lives_ends_and_statuses(write):
    rows = [
        "id,model,life,decommissioned,status",
        "A,V112,,,Operating",
        "B,E82,10 years,,",
        "C,E82,,2029-01-01,",
        "D,E82,,,Dismantled",
        "E,E82,,,Planned",
    ]
    write("\n".join(rows), "fleet.csv")
    content = keys(
        part(),
        turbines="fleet.csv",
        commissioned="2027-01-01",
        types={"V112": {"life": 300}, "E82": {}},
    )
    spec = load_spec(write(content))
    assert [(each.id, each.type, each.remaining) for each in spec.in_service] == [
        ("A", "V112", 300),
        ("B", "E82", 120),
        ("C", "E82", 24),
    ]
    assert [each.service for each in spec.turbines[3:]] == ["past its life", "not commissioned"]
    assert spec.warnings == ()


def test_ids_need_be_unique_only_within_a_farm(write):
    write(
        "id,farm,commissioned\nT1,Elm,2020-01-01\nT1,Ash,2020-01-01\nT2,Ash,2020-01-01", "fleet.csv"
    )
    write("site,turbine,component,date\nAsh,T1,a,2026-01-01\n,Elm/T1,a,2025-01-01", "log.csv")
    spec = load_spec(write(keys(part(), turbines="fleet.csv", replacements="log.csv")))
    assert {each.id: each.ages for each in spec.turbines} == {
        "Elm/T1": (24,),
        "Ash/T1": (12,),
        "T2": (84,),
    }
    failed = wmplan.plan(spec, failed=["Elm/T1/a", "Ash/T2/a"]).turbines
    assert {each.turbine.id for each in failed if each.status == "failed"} == {"Elm/T1", "T2"}
    with pytest.raises(InputError, match="several farms have a 'T1'; write one of Elm/T1, Ash/T1"):
        wmplan.plan(spec, failed=["T1/a"])


def test_the_most_particular_revenue_counts():
    fleet = [
        {"id": "A", "farm": "x", "type": "big"},
        {"id": "B", "farm": "x"},
        {"id": "C", "farm": "y"},
    ]
    farms = {"x": {"visit_cost": 1, "revenue": 20}, "y": {"visit_cost": 1}}
    spec = load(
        keys(part(), revenue=10, types={"big": {"revenue": 30}}, farms=farms, turbines=fleet)
    )
    assert [each.problem().revenue[1] for each in spec.by_design()] == [30, 20, 10]


def test_findings_and_bookings_come_from_files_and_end_with_the_replacement(write):
    write(
        "Turbine;Part;Inspection date;Remaining life\nA;a;20.11.2026;3-9 "
        "months\nA;a;20.10.2026;1 to 2 years\nB;a;20.11.2026;3 to 9 months",
        "found.csv",
    )
    write('turbine,components,date\nA,"a, b",2027-03-15\nB,a,2027-01-20', "booked.csv")
    write("turbine,component,date\nB,a,2026-12-28", "log.csv")
    files = {"findings": "found.csv", "booked": "booked.csv", "replacements": "log.csv"}
    first, second = load_spec(
        write(
            keys(
                part(),
                part(),
                commissioned="2020-01-01",
                turbines=[{"id": "A"}, {"id": "B"}],
                **files,
            )
        )
    ).turbines
    assert (first.findings[0].soonest, first.findings[0].latest) == (3, 9)
    assert {part: each.period for part, each in first.bookings.items()} == {0: 3, 1: 3}
    assert second.findings == second.bookings == {}


@pytest.mark.parametrize(
    ("more", "place", "mend"),
    [
        (
            {"findings": [{"turbine": "S9", "component": "a", "fails_in": "3 to 9"}]},
            "findings.0.turbine",
            "unknown turbine 'S9'",
        ),
        (
            {"findings": [{"turbine": "L1", "component": "b", "fails_in": "3 to 9"}]},
            "findings.0.component",
            "component of big 'b'",
        ),
        (
            {"findings": [{"turbine": "S1", "component": "a", "fails_in": "1 year to 9 months"}]},
            "findings.0.fails_in",
            "runs backwards",
        ),
        (
            {"findings": [{"turbine": "S1", "component": "a", "fails_in": "6 months"}]},
            "findings.0.fails_in",
            "such as 3 to 9 months",
        ),
        (
            {"booked": [{"turbine": "S1", "components": ["z"], "date": "2027-05-01"}]},
            "booked.0.components",
            "unknown component 'z'",
        ),
        ({"booked": [{"turbine": "S1", "date": "2027-05-01"}]}, "booked.0.components", "say what"),
        (
            {"types": {"big": BIG | {"match": "V1*"}, "other": {"match": "*12"}}},
            "turbines.2.type",
            "matches the types big, other",
        ),
        (
            {"types": {"big": {"components": {"a": {"preventiv_cost": 1}}}}},
            "types.big.components.a",
            "did you mean 'preventive_cost'",
        ),
    ],
)
def test_a_fault_names_its_place_and_its_mend(more, place, mend):
    with pytest.raises(InputError) as caught:
        load(MIXED | more)
    assert any(", line " in each and place in each and mend in each for each in caught.value.faults)
