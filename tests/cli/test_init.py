"""From a register and a log to a spec that runs as it is."""

import re

import pytest
import yaml
from support import data

from wmplan import load_spec, simulate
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
        "Blade A": "blades",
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


@pytest.mark.slow
def test_a_national_register_gets_no_shared_crane(cli, tmp_path):
    cli("init", path := tmp_path / "farm.yaml", "--register", data("registers/denmark-anlaeg.xlsx"))
    spec = load_spec(path)
    assert (len(spec.turbines), dict(spec.campaigns)) == (6296, {})
    assert 5 < len(spec.types) <= 12


def test_the_yearly_cost_is_of_the_field_s_order(cli, tmp_path):
    """Wood Mackenzie gives up to 10 kUSD a turbine. Carroll's rates and GCube's claims give 30."""
    register = data("registers/hill-of-towie-turbine_metadata.csv")
    cli("init", path := tmp_path / "farm.yaml", "--register", register)
    spec = load_spec(path, as_of="2027-01-01", settings=["discount_rate=0", "period=quarter"])
    (cost,) = simulate(spec, policies=["lifecycle"], runs=40).policies
    assert 10 < cost.total_cost.mean / 21 / 10.4 < 45
