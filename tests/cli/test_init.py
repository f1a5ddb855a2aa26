"""From a register and a log to a spec that runs as it is."""

import re

import numpy as np
import pytest
import yaml
from python_calamine import CalamineWorkbook
from support import data

from wmplan import load_spec, simulate
from wmplan.api.file_options import FileOptions
from wmplan.api.init import first_spec
from wmplan.errors import doubts_among
from wmplan.inputs.starter.presets import PRESETS, load_preset

pytestmark = pytest.mark.usefixtures("rough_estimates")

REGISTER = """Name;Site;Model;Capacity (kW);Commissioning date
007;Elm;V80: "new";2000;15.06.2016
B;Elm;V80: "new";2000;15.06.2016
C;Ash #2;V112;3000;20.06.2018
"""
LOG = """Turbine,Part,Date,Type,Status
007,GBX,2022-03-01,Corrective,Closed
B,Generator bearing,2023-03-01,Corrective,Closed
B,Main gearbox,2024-03-01,ZX9,Closed
C,Blade A,2025-03-01,Corrective,Cancelled
Substation,GBX,2025-03-01,Corrective,Closed
"""


@pytest.fixture
def started(cli, write, tmp_path):
    def start(*options, register=REGISTER, log=LOG):
        (tmp_path / "specs").mkdir(exist_ok=True)
        files = ["--register", write(register, "turbines.csv"), "--log", write(log, "orders.csv")]
        path = tmp_path / "specs" / "farm.yaml"
        return path, cli("init", path, *files, *options)

    return start


def test_types_farms_and_words_come_from_the_files(started):
    path, result = started()
    written, spec = yaml.safe_load(path.read_text()), load_spec(path, as_of="2027-01-01")
    assert list(written["farms"]) == ["Elm", "Ash #2"]
    assert written["turbines"]["columns"]["rated_power"] == "Capacity (kW)"
    assert written["replacements"]["values"]["component"] == {
        "GBX": "gearbox",
        "Generator bearing": "unsure",
        "Main gearbox": "gearbox",
        "Blade A": "unsure",
    }
    assert [each.ages for each in spec.turbines] == [
        (58, 127, 127, 127),
        (34, 127, 127, 127),
        (102,) * 4,
    ]
    for word in ("Generator bearing", "ZX9", "Substation"):
        assert word in result.out
        assert any(word in each for each in spec.warnings)


def test_figures_grow_with_the_rated_power(cli, started):
    costs = cli("check", started()[0], "--format", "json").json["costs"]
    by_name = {(each["type"], each["name"]): each["by_month"][0] for each in costs}
    for name in ("gearbox corrective", "lost revenue a day"):
        assert by_name["V112", name] == pytest.approx(1.5 * by_name['V80: "new"', name])


@pytest.mark.parametrize("preset", PRESETS)
def test_every_figure_is_marked(started, preset):
    text = started("--preset", preset)[0].read_text()
    figures = text[text.index("\nlife:") : text.index("\nfarms:")].splitlines()
    numbered = [line for line in figures if re.search(r"^[^#]*\d", line)]
    assert len(numbered) > 20
    assert all(re.search(r"assumed: |sourced: .*\b20\d\d", line) for line in numbered)
    for key, figure in load_preset(preset).figures.items():
        assert bool(figure.sourced) != bool(figure.assumed)
        assert not (figure.sourced and key.endswith(("lifetime", "preventive_cost")))
        assert not (figure.sourced and key.endswith("cost")) or re.search("USD|EUR", figure.sourced)


@pytest.mark.slow
def test_a_plan_says_that_it_rests_on_the_preset_until_it_does_not(cli, started):
    path, _ = started()
    quick = ("--set", "period=quarter", "--set", "campaign.cost=90")
    opening = " ".join(
        cli("plan", path, *quick, "--quiet", "--jobs", 1).out.split("\n\n")[0].split()
    )
    assert "25 of the onshore preset's figures. Put in your own, first for mobilization" in opening
    assert load_spec(path, settings=["preset="]).preset is None


@pytest.mark.parametrize(
    ("files", "said", "mend"),
    [
        (
            {"register": REGISTER.replace("Name", "Kennung")},
            "--column register.id=",
            ["--column", "register.id=Kennung"],
        ),
        (
            {"log": LOG.replace("Part", "Teil")},
            "--column component=",
            ["--column", "component=Teil"],
        ),
    ],
)
def test_a_refusal_gives_the_one_option_and_writes_nothing(started, files, said, mend):
    path, result = started(**files)
    assert (result.code, path.exists()) == (2, False)
    assert said in result.err
    assert started(*mend, **files)[1].code == 0
    assert len(load_spec(path).turbines) == 3


def test_a_log_of_other_turbines_is_refused(started):
    assert "none of its turbines (X1)" in started(log="turbine,part,date\nX1,GBX,2022-01-01")[1].err


@pytest.mark.long
def test_a_national_register_gets_no_shared_crane_and_each_turbine_its_size(tmp_path):
    register = data("registers/denmark-anlaeg.xlsx")
    rows = CalamineWorkbook.from_path(register).get_sheet_by_index(0).to_python()
    kilowatts = {row[0]: row[2] for row in rows}
    path = tmp_path / "farm.yaml"
    path.write_text(first_spec(path, register, None, "onshore", FileOptions.of(*[None] * 4)).text)
    spec = load_spec(path)
    assert (len(spec.turbines), dict(spec.campaigns)) == (6296, {})
    usual = float(re.search(r"a turbine of (\S+) MW", path.read_text())[1])
    types = yaml.safe_load(path.read_text())["types"]
    for turbine in spec.turbines:
        if kilowatts[turbine.id]:
            assert 0.5 < 1000 * usual * types[turbine.type]["size"] / kilowatts[turbine.id] < 2


def test_the_yearly_cost_is_of_the_field_s_order(cli, tmp_path):
    """Wood Mackenzie gives up to 10 kUSD a turbine. Carroll's rates and GCube's claims give 30."""
    register = data("registers/hill-of-towie-turbine_metadata.csv")
    cli("init", path := tmp_path / "farm.yaml", "--register", register)
    spec = load_spec(path, as_of="2027-01-01", settings=["discount_rate=0", "period=quarter"])
    (cost,) = simulate(spec, policies=["lifecycle"], runs=40).policies
    assert 10 < cost.total_cost.mean / 21 / 10.4 < 45


@pytest.fixture
def from_register(cli, write, tmp_path):
    """Run init on a register, and return its outcome and the spec's path."""

    def start(text, *options):
        path = tmp_path / "farm.yaml"
        path.unlink(missing_ok=True)
        return cli("init", path, "--register", write(text, "turbines.csv"), *options), path

    return start


def megawatts(path):
    """Return the power that each turbine is priced at."""
    at_2_mw = 205 + 26 * 12 * 40 / 365.25  # the preset's gearbox, and 40 days of its revenue
    spec = load_spec(path, as_of="2027-01-01")
    costs = (each.design.components[0].corrective_cost for each in spec.turbines)
    return [2 * cost.over(spec.calendar.period.year())[0] / at_2_mw for cost in costs]


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("Model;Rated power (MW)", ("V80;0,025", "V80;2,3", "V90;3"), ()),
        (
            "Model;Nennleistung [kW]",
            ("Unknown;25", "Unknown;2.300", ";3.000"),
            ("--decimal", "comma"),
        ),
        ("Power", ("25 kW", "2.3 MW", "3000kW"), ()),
        ("Type;Model;kW", ("V90;V90-2.0;25", "V90;;2300", "V90;V90-3.0;3000"), ()),
    ],
)
def test_each_turbine_is_sized_by_its_own_power(from_register, header, cells, options):
    rows = [f"T{number};14.05.2012;{cell}" for number, cell in enumerate(cells)]
    result, path = from_register("\n".join([f"id;cod;{header}", *rows]), *options, "--strict")
    assert result.code == 0, result.err
    assert megawatts(path) == pytest.approx([0.025, 2.3, 3], rel=0.01)  # each has three digits


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id;cod;kW\nA;14.05.2012;2.300\n", "--decimal comma"),
        ("id,cod,kW\nA,2012-05-14,2.300\n", "thousands mark"),
        ("id,cod,Power\nA,2012-05-14,2300\n", "gives no unit"),
        ("id,cod,kW\nA,2012-05-14,2300\nB,2012-05-14,2 x 900\n", "'2 x 900'"),
        ("id,cod,Output kW net\nA,2012-05-14,2300\n", "'Output kW net' was not read"),
        ("id,cod,kW\nA,2012-05-14,2000\nB,2012-05-14,3.3\n", "far below the others"),
        ("id,cod,kW\nA,2012-05-14,2\nB,2012-05-14,3.3\n", "it may be in MW"),
        ("id,cod,MW\nAsh Moor,2012-05-14,12\n", "above that of any turbine of its year"),
        ("id,cod,MW\nA,2012-05-14,48\n", "too much for one turbine"),
        ("Year,kW\n2002,1500\n", "add that column"),
    ],
)
def test_a_size_or_an_id_is_never_guessed_silently(from_register, text, said):
    result, path = from_register(text, "--strict")
    assert (result.code, path.exists(), said in result.err) == (2, False, True)


def test_rows_that_are_farms_are_refused_until_they_are_counted(from_register):
    text = "Name,COD,No. of Turbines,Turbine Capacity (MW),Installed Capacity (MW)\n"
    text += "Ash,2012-05-01,3,2,6\nElm,2014-05-01,2,2,4\n"
    assert "each row is a farm" in from_register(text)[0].err
    _, path = from_register(text, "--column", "turbine_count=No. of Turbines")
    assert [each.farm for each in load_spec(path).turbines] == ["Ash"] * 3 + ["Elm"] * 2
    assert megawatts(path) == pytest.approx([2] * 5, rel=0.01)


@pytest.mark.parametrize(("unit", "power"), [("MW per turbine", 6), ("MW per farm", 2)])
def test_a_farms_row_may_give_the_power_of_all_its_turbines(from_register, unit, power):
    text = "Name,COD,Turbines,Capacity (MW)\nAsh,2012-05-01,3,6\n"
    counted = "--column", "turbine_count=Turbines", "--strict"
    assert unit in from_register(text, *counted)[0].err
    _, path = from_register(text, *counted, "--units", f"rated_power={unit}")
    assert megawatts(path) == pytest.approx([power] * 3, rel=0.01)


@pytest.mark.parametrize(
    ("first", "later", "said"),
    [
        ("kW\nA,2012-05-01,2000", "kW\nA,2012-05-01,2000\nB,2022-05-01,6000", "of 6000 kW"),
        ("Net kW out\nA,2012-05-01,600", None, "'Net kW out' was not read"),
        ("kW\nA,2012-05-01,600\nB,2012-05-01,", None, "no usable rated power"),
        ("status\nA,2299-05-01,Planned", "status\nA,2020-05-01,Planned", "left out as planned"),
    ],
)
def test_a_doubt_outlasts_init(from_register, write, first, later, said):
    _, path = from_register(f"id,cod,{first}\n")
    write(f"id,cod,{later or first}\n", "turbines.csv")
    assert any(said in doubt for doubt in doubts_among(load_spec(path).warnings))


@pytest.mark.parametrize("choice", ["none", "{}"])
def test_the_gearbox_of_a_direct_drive_is_asked_about(from_register, choice):
    result, path = from_register("id,cod,model\nA,2012-05-01,E82\nB,2012-05-01,V82\n")
    assert "the model E82 is known as a direct drive" in result.err
    spec = load_spec(path, settings=[f"types.E82.components.gearbox={choice}"])
    assert ("gearbox" in spec.turbines[0].design.names) is (choice == "{}")
    assert not any("direct drive" in each for each in spec.warnings)


def test_any_name_of_a_farm_is_written(from_register):
    name = "Moor 👩\u200d🎨"
    _, path = from_register(f"id,farm,cod\nA,{name},2012-05-01\n")
    assert load_spec(path).turbines[0].farm == name


def test_the_reading_holds_for_a_later_export(from_register, write):
    first = "Mølle;Idriftsat;Status\nA;14/05/2012;I drift\n"
    _, path = from_register(first.encode("cp1252"))
    later = "Mølle;Idriftsat;Status;Afmeldt\nA;03/05/2012;I drift;01/02/2020\n"
    write(later.encode("cp1252"), "turbines.csv")
    spec = load_spec(path)
    assert [str(each.commissioned) for each in spec.in_service] == ["2012-05-03"]
    (doubt,) = doubts_among(spec.warnings)
    assert "'Afmeldt' was not read" in doubt
    assert yaml.safe_load(path.read_text())["turbines"]["values"] == {
        "status": {"I drift": "operating"}
    }


def test_a_row_of_another_part_may_still_tell_of_ours(started):
    log = "turbine,part,date,text\nB,Transformer,2019-01-01,Transformer and gearbox replaced\n"
    assert "B's gearbox was not renewed" in started(log=log)[1].err


def test_no_guess_is_written_as_certain(started):
    register = "id,Start date,End date\nB,2012-05-01,2020-05-01\n"
    log = "turbine,part,date,type,status,text\nB,GBX,2019-01-01,Corrective,Closed,Gearbox noise\n"
    path, result = started(register=register, log=log)
    doubts = " ".join(doubts_among(load_spec(path).warnings))
    for said in ("'Start date'", "'End date'", "'Gearbox noise'"):
        assert (said in result.err, said in doubts) == (True, True)


def test_every_option_reaches_the_register_beside_a_log(started):
    register = "Title\nid;cod;Øst;Size;Ends\nB;03/04/2012;Elm;2.300;03/04/2020\n".encode("cp1252")
    log = "turbine,part,date,Where\nB,GBX,04/03/2019,Elm\n"
    options = (
        "--register-encoding cp1252 --register-header-row 2 --register-date-order day-first "
        "--date-order month-first --register-decimal comma --column rated_power=Size "
        "--units rated_power=kW --column farm=Øst --column log.farm=Where --ignore register.Ends "
        "--value kind:*=failure --strict"
    )
    path, result = started(*options.split(), register=register, log=log)
    assert result.code == 0, result.err
    (turbine,) = load_spec(path, as_of="2020-04-03").turbines
    assert (turbine.farm, turbine.ages[:2]) == ("Elm", (12, 96))
    assert megawatts(path) == pytest.approx([2.3], rel=0.01)


def test_many_sizes_are_joined_into_classes_that_are_within_a_factor_of_two(from_register):
    kilowatts = [round(10 * 1.3**step) for step in range(25)]
    rows = [f"T{power},2020-05-01,Unknown,{power}" for power in kilowatts]
    _, path = from_register("\n".join(["id,cod,model,kW", *rows, "E,2020-05-01,E-82,2300"]))
    ratios = 1000 * np.array(megawatts(path)) / [*kilowatts, 2300]
    assert (ratios.min() > 0.5, ratios.max() < 2) == (True, True)
    *geared, direct = (turbine.type for turbine in load_spec(path).turbines)
    assert (len(set(geared)), direct in geared) == (9, False)
