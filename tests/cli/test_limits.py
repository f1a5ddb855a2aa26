"""Past a stated limit comes a clear refusal, before anything large is allocated."""

import resource
import subprocess
import sys
import zipfile
from datetime import date, timedelta

import pytest
from openpyxl import Workbook
from support import CREW, TURBINE, keys, part

import wmplan
from wmplan import limits
from wmplan.domain.forecast import Finding
from wmplan.planners.lifecycle import outlook_cache

MEMORY, SECONDS = 1_500_000_000, 20  # of address space, and of processor time
LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 9)}]\n" for level in range(1, 12)
)


def refused(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))

    command = [sys.executable, "-m", "wmplan", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    return (result.returncode, result.stdout) == (2, "") and "limit" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "content",
    [
        "#" * 6_000_000,
        "a: " + "[" * 100_000,
        LAUGHS,
        "a: &a [*a]",
        keys(life="1e9 years"),
        keys(*[part()] * 201),
    ],
    ids=["size", "nesting", "aliases", "a circle", "periods", "components"],
)
def test_specs(write, content):
    assert refused("plan", write(content))


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["simulate", TURBINE, "--runs", 10**12],
        ["simulate", TURBINE, "--jobs", 10**6],
        ["periodic", TURBINE, "--policy", "age", "--set", "period=day"],
        ["periodic", TURBINE, "--policy", "block", "--set", "period=day", "--years", 99],
        ["pmspic", TURBINE, "--set", "period=day", "--set", "life=99 years"],
        ["pmspic", TURBINE, "--set", "period=3 days", "--solver", "scip"],
        ["farm", "plan", CREW, "--set", "crew.horizon=1e9"],
        ["farm", "simulate", CREW, "--length", 10**9],
    ],
    ids=lambda arguments: " ".join(str(each) for each in arguments if each not in (TURBINE, CREW)),
)
def test_runs_and_state_spaces(arguments):
    assert refused(*arguments)


@pytest.mark.slow
@pytest.mark.parametrize("rows", [200_001, 5_000_001], ids=["turbines", "rows"])
def test_tables(write, rows):
    write("id\n" + "T\n" * rows, "register.csv")
    assert refused("plan", write(keys(turbines="register.csv")))


@pytest.mark.slow
def test_workbooks(write, tmp_path):
    spec = write(keys(turbines="register.xlsx"))
    book = Workbook()
    book.active["A1"], book.active["XFD1000000"] = "id", "stray"
    book.save(tmp_path / "register.xlsx")
    assert refused("plan", spec)

    with (
        zipfile.ZipFile(
            tmp_path / "register.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(31):
            member.write(bytes(10_000_000))
    assert refused("plan", spec)


def fleet(write, turbines, parts=1, *, days_apart=0, farms=0, types=0, **more):
    """A spec with a register. With `days_apart`, each turbine has its own end of life."""
    rows = [
        f"T{n},{date(2027, 1, 1) - timedelta(n * days_apart)},"
        f"{f'F{n % farms}' if farms else ''},{f'M{n % types}' if types else ''}"
        for n in range(turbines)
    ]
    write("\n".join(["id,commissioned,farm,type", *rows]), "register.csv")
    by_name = {f"M{n}": {} for n in range(types)}
    content = keys(*[part("9 years")] * parts, turbines="register.csv", types=by_name)
    return write(content | {"life": "25 years"} | more)


BY_THE_DAY = {"period": "day", "days_apart": 1}
CRANE = {"campaign": {"cost": 150}}
MANY_FINDINGS = [
    {"turbine": f"T{n}", "component": name, "fails_in": "3 to 9 months"}
    for n in range(1000)
    for name in "abcd"
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "size", "said"),
    [
        # (2,000 × 26 + 44) rows × 9,131 periods × 8 bytes
        ("plan", (2000, 6, BY_THE_DAY), "2,000; components: 6; periods: 9,131): 3,802 MB"),
        ("plan", (2000, 4, BY_THE_DAY | {"types": 5}), "tables for the whole fleet"),
        ("simulate", (400, 4, BY_THE_DAY | {"revenue": 1}), "under 5 policies"),
        ("sweep plan --vary period=year,day", (2000, 6, BY_THE_DAY), "periods: 9,131"),
        (
            "plan",
            (1000, 4, {"period": "day", "findings": MANY_FINDINGS}),
            "findings and signals: 4,000",
        ),
        ("simulate --runs 10000", (400, 1, {"farms": 400}), "5 policies on 400 farms"),
        ("plan", (2000, 1, CRANE | {"period": "week", "life": 1501}), "turbines × periods"),
        ("plan", (2000, 26, CRANE), "52,000 turbines × components"),
        ("check", (20_001, 1, {"farms": 20_001}), "20,001 farms"),
        ("check", (20_001, 200, {}), "4,000,200 turbines × components"),
        ("pmspic", (2000, 100, {"period": "day"}), "the calendars"),
        ("sweep plan --vary life=1..201:1", (100, 200, {}), "4,020,000 turbines × components"),
        ("sweep plan --vary life=1..501:1", (1000, 1, {}), "501,000 points × turbines"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fleet_that_cannot_fit_is_refused_by_what_makes_it_large(cli, write, command, size, said):
    turbines, components, more = size
    outcome = cli(*command.split(), fleet(write, turbines, components, **more))
    assert (outcome.code, outcome.out) == (2, "")
    assert said in outcome.err
    assert "past the limit" in outcome.err


def test_failures_that_need_spares_count_towards_what_a_simulation_keeps(cli, write):
    components = {"a": part(3, delivery=6)}
    outcome = cli("simulate", fleet(write, 100, components=components), "--runs", 10_000)
    assert outcome.code == 2
    assert "use fewer --runs" in outcome.err


def test_over_a_hundred_farms_are_planned_unless_they_share_a_crew(cli, write):
    farms = {f"F{n}": {} for n in range(101)}
    spec = wmplan.load_spec(fleet(write, 101, farms=101, period="year"), settings={"farms": farms})
    assert len({each.turbine.farm for each in wmplan.plan(spec).turbines}) == 101
    priced = {name: {"visit_cost": 1, "revenue": 1} for name in farms}
    with pytest.raises(wmplan.InputError, match="101 farms that share a crew"):
        wmplan.load_spec(fleet(write, 101, farms=101), settings={"farms": priced})


def test_farms_with_terms_of_their_own_count_as_designs(write, monkeypatch):
    monkeypatch.setattr(limits, "DESIGN_PARTS", limits.Limit(5, "components"))
    path = fleet(write, 3, 2, farms=3)
    assert len(wmplan.load_spec(path).turbines) == 3
    with pytest.raises(wmplan.InputError, match="6 components, past the limit of 5"):
        wmplan.load_spec(path, settings={f"farms.F{n}.revenue": n + 1 for n in range(3)})


@pytest.mark.slow
def test_a_farm_s_plan_does_not_depend_on_how_much_its_planners_remember(write, monkeypatch):
    more = {"days_apart": 400, "types": 2, "period": "year", "revenue": 300}
    path = fleet(write, 4, 2, **more, **CRANE)
    usual = wmplan.plan(path)
    monkeypatch.setattr(outlook_cache, "_REMEMBERED_CELLS", 1)
    forgetful = wmplan.plan(path)
    assert [each.turbines for each in forgetful.campaigns] == [
        each.turbines for each in usual.campaigns
    ]
    assert forgetful.saving.saving.mean == pytest.approx(usual.saving.saving.mean, rel=1e-9)


@pytest.mark.parametrize(("name", "most"), [("READ_CELLS", 9), ("REPLACEMENTS", 3)])
def test_a_log_is_read_up_to_its_limit(write, monkeypatch, name, most):
    monkeypatch.setattr(limits, name, limits.Limit(most, "of them"))
    rows = ["turbine,component,date", *(f"T,gearbox,202{year}-01-01" for year in range(4))]
    spec = write(keys(commissioned="2015-01-01", replacements="log.csv"))
    write("\n".join(rows[:4]), "log.csv")
    assert wmplan.load_spec(spec).turbines[0].installed == (date(2022, 1, 1),)
    write("\n".join(rows), "log.csv")
    with pytest.raises(wmplan.InputError, match=rf"log\.csv.*past the limit of {most}"):
        wmplan.load_spec(spec)


def test_a_sweep_stops_after_one_point_if_its_answers_cannot_fit(monkeypatch):
    monkeypatch.setattr(limits, "SWEEP_RESULTS", limits.Limit(0, "MB of JSON"))
    done = []
    with pytest.raises(wmplan.InputError, match=r"a sweep of 4 points: .* MB of JSON"):
        wmplan.sweep("nextpm", keys(), vary=["mobilization=1,2,3,4"], progress=done.append)
    assert done == [0, 0.25]


@pytest.mark.parametrize(("more", "code"), [({}, 0), ({"revenue": 9}, 2)])
def test_only_policies_that_solve_tables_are_refused_for_them(cli, write, monkeypatch, more, code):
    """With a revenue, even running to failure needs our planner, to judge each repair."""
    # By the quarter, the costs take 0.011 MB, and the tables of 20 ends of life 0.096 MB.
    monkeypatch.setattr(limits, "DESIGN_TABLES", limits.Limit(0.05, "MB"))
    spec = fleet(write, 20, days_apart=100, period="quarter", **more)
    assert cli("simulate", spec, "--policy", "run-to-failure", "--runs", 2).code == code
    assert cli("plan", spec).code == 2


def test_nextpm_builds_no_forecasts_that_it_cannot_use(monkeypatch):
    plain = wmplan.nextpm(keys()).to_dict()["turbines"]
    monkeypatch.setattr(Finding, "steps", None)
    content = keys(findings=[{"component": "gearbox", "fails_in": "3 to 9 months"}])
    assert wmplan.nextpm(content).to_dict()["turbines"] == plain
