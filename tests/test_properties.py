"""What must hold for any spec: no tracebacks, and no dependence on units or order."""

import copy
import shutil

import pytest
import yaml
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import FROZEN, keys, load, part, random_parts

import wmplan

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("rough_estimates")]

ODD_VALUES = [
    None,
    "",
    "x",
    -1,
    0,
    1,
    1e-9,
    1e14,
    "1e999",
    "nan",
    "3,5",
    "2 days",
    "9999 years",
    "150%",
]
ODD_VALUES += ["2027-02-30", "1801-01-01", "2399-12-31", [], [1], {}, {"a": 1}, [[1]], True, "=1+1"]
ODD_CELLS = [
    "",
    "x",
    "-1",
    "0",
    "1e308",
    "inf",
    '"',
    "1,5;",
    "31/31/31",
    "2399-01-01",
    "\0",
    "#",
    "T9",
]
COMMANDS = [
    ["check"],
    ["plan"],
    ["nextpm"],
    ["nextpm", "--method", "renewal"],
    ["pmspic", "--time-limit", 1],
    ["simulate", "--runs", 3, "--time-limit", 1],
    ["periodic", "--time-limit", 1],
    ["farm", "plan", "--time-limit", 1],
    ["farm", "simulate", "--length", 2, "--step", 1, "--runs", 1],
    ["fit", "season"],
]


def places(node, path=()):
    children = (
        node.items()
        if isinstance(node, dict)
        else enumerate(node)
        if isinstance(node, list)
        else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from places(child, (*path, key))


SPEC = yaml.safe_load((FROZEN / "spec.yaml").read_text())


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FROZEN, tmp_path / "frozen")


def answers_or_refuses(result):
    assert result.code in (0, 2, 3), result.err
    assert result.json if result.code == 0 else result.err.startswith(("error", "warning"))


@settings(max_examples=80)
@given(
    place=st.sampled_from(list(places(SPEC))),
    value=st.sampled_from(ODD_VALUES),
    command=st.sampled_from(COMMANDS),
)
def test_no_mutated_spec_gives_a_traceback(cli, folder, place, value, command):
    holder = content = copy.deepcopy(SPEC)
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    (folder / "odd.yaml").write_text(yaml.safe_dump(content))
    answers_or_refuses(cli(*command, folder / "odd.yaml", "--format", "json", "--debug"))


@settings(max_examples=50)
@example(name="prices.csv", row=2, column=1, cell="1e308")
@example(name="curve.csv", row=2, column=3, cell="1e308")
@given(
    name=st.sampled_from(sorted(each.name for each in FROZEN.glob("*.csv"))),
    row=st.integers(0, 3),
    column=st.integers(0, 3),
    cell=st.sampled_from(ODD_CELLS),
)
def test_no_mutated_table_gives_a_traceback(cli, folder, name, row, column, cell):
    original = (FROZEN / name).read_text()
    rows = [line.split(",") for line in original.splitlines()]
    cells = rows[row % len(rows)]
    cells[column % len(cells)] = cell
    (folder / name).write_text("\n".join(",".join(each) for each in rows))
    command = {
        "lives.csv": ["fit", "life", folder / name],
        "histories.csv": ["fit", "degradation", folder / name],
    }
    result = cli(
        *command.get(name, ["farm", "plan", folder / "spec.yaml"]), "--format", "json", "--debug"
    )
    (folder / name).write_text(original)
    answers_or_refuses(result)


def fleet(parts, factor=1, unit=(1, "months")):
    def duration(months):
        return f"{months / unit[0]!r} {unit[1]}"

    components = {
        name: part(
            duration(each["lifetime"]["weibull"]["scale"]),
            each["lifetime"]["weibull"]["shape"],
            factor * each["preventive_cost"],
            factor * each["corrective_cost"],
            age=duration(each["age"]),
        )
        for name, each in zip("abc", parts, strict=False)
    }
    return keys(
        life=duration(48),
        mobilization={"mean": 6 * factor, "amplitude": 0.3},
        components=components,
        turbines=[{"id": "T1"}, {"id": "T2", "ages": {"a": duration(3)}}],
        farms={
            "x": {"visit_cost": 9 * factor, "revenue": f"{2 * factor * unit[0]!r} per {unit[1]}"}
        },
        crew={"horizon": duration(6)},
    )


def answers(content):
    """Every planner's decisions, and its costs."""
    spec = load(content)
    plan, farm = wmplan.plan(spec), wmplan.farm_plan(spec)
    visits = [
        *((each.turbine.id, each.period, sorted(each.advice.components)) for each in plan.turbines)
    ]
    costs = [plan.saving.expected_cost.mean, farm.certificate.cost]
    for method in ("nextpm", "renewal"):
        result = wmplan.nextpm(spec, method=method).turbines
        visits += [(each.turbine.id, each.period, sorted(each.components)) for each in result]
        costs += [each.cost_per_period for each in result]
    costs += [each.certificate.cost for _, each in sorted(wmplan.pmspic(spec).calendars.items())]
    costs += [wmplan.periodic(spec, policy="block").policies[0].certificate.cost]
    return [*visits, *farm.work], costs


@settings(max_examples=5)
@given(random_parts(1, 3), st.sampled_from([1e-3, 7, 1e6]))
def test_scaling_all_costs_scales_the_result_and_keeps_the_plan(parts, factor):
    (plan, costs), (scaled_plan, scaled) = answers(fleet(parts)), answers(fleet(parts, factor))
    assert scaled_plan == plan
    assert scaled == pytest.approx([factor * cost for cost in costs], rel=1e-6)


@settings(max_examples=5)
@given(random_parts(2, 3))
def test_the_order_of_turbines_and_components_changes_nothing(parts):
    content = fleet(parts)
    turned = {
        "turbines": content["turbines"][::-1],
        "components": dict(reversed(content["components"].items())),
    }
    (plan, costs), (other_plan, other) = answers(content), answers(content | turned)
    assert other_plan == plan
    assert other == pytest.approx(costs, rel=1e-6)


@settings(max_examples=5)
@given(
    random_parts(1, 2),
    st.sampled_from(
        [
            (12, "years"),
            (3, "quarters"),
            (12 / 365.25, "days"),
            (84 / 365.25, "weeks"),
            (1, "periods"),
        ]
    ),
)
def test_a_duration_means_the_same_in_any_unit(parts, unit):
    (plan, costs), (other_plan, other) = answers(fleet(parts)), answers(fleet(parts, unit=unit))
    assert other_plan == plan
    assert other == pytest.approx(costs, rel=1e-6)


@settings(max_examples=15)
@given(
    random_parts(1, 3, scale=(3, 30)),
    st.sampled_from(
        ["mobilization", "corrective_mobilization", "preventive_cost", "corrective_cost"]
    ),
    st.sets(st.integers(0, 11), min_size=1, max_size=11),
    st.sampled_from([1, 20, 500]),
)
def test_raising_a_cost_never_lowers_an_optimal_total(parts, key, months, rise):
    def totals(rise):
        content = keys(
            *copy.deepcopy(parts),
            life=18,
            corrective_mobilization=20,
            farms={"x": {"visit_cost": 9, "revenue": 2}},
            crew={"horizon": 6},
        )
        holder = content if key in content else content["components"]["a"]
        holder[key] = [holder[key] + rise * (month in months) for month in range(12)]
        spec = load(content)
        proofs = [
            wmplan.pmspic(spec).calendars["turbine"].certificate,
            wmplan.periodic(spec, policy="block").policies[0].certificate,
            wmplan.farm_plan(spec).certificate,
        ]
        bounds = [(each.lower_bound, each.cost) for each in proofs]
        if len(parts) == 1:  # where these two are exact
            rate = wmplan.nextpm(spec, method="renewal").turbines[0].cost_per_period
            bounds += [(cost, cost) for cost in (rate, wmplan.plan(spec).saving.expected_cost.mean)]
        return bounds

    for (least_before, _), (_, most_after) in zip(totals(0), totals(rise), strict=True):
        assert most_after >= least_before * (1 - 1e-7)
