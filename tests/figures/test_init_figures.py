"""The figures that `init` writes, against the presets' own at their stated rated powers."""

import pytest
import yaml
from printed import pick
from pytest import approx


@pytest.fixture
def init(cli, write, tmp_path):
    def first_spec(preset, kilowatts):
        rows = [f"T{row},M{power},{power},2020-01-01" for row, power in enumerate(kilowatts)]
        register = write("\n".join(["id,model,capacity (kW),commissioned", *rows]), "turbines.csv")
        path = tmp_path / "first.yaml"
        outcome = cli("init", path, "--register", register, "--preset", preset)
        assert outcome.code == 0, outcome.err
        return yaml.safe_load(path.read_text())

    return first_spec


def test_a_turbine_twice_the_presets_size_costs_and_earns_twice_as_much(init):
    """The onshore figures are for 2 MW, and the generator's for 3.5 MW. Three digits are kept."""
    spec = init("onshore", [4000])
    gearbox, generator = pick(spec["components"], "gearbox", "generator")
    assert pick(spec, "mobilization", "revenue") == (2 * 20, f"{2 * 26} per month")
    assert spec["campaign"]["cost"] == 2 * 175
    assert pick(gearbox, "corrective_cost", "preventive_cost") == (2 * 205, 2 * 137)
    assert generator["corrective_cost"] == approx(163.5 * 4 / 3.5, abs=0.5)
    assert (spec["life"], gearbox["corrective_downtime"]) == ("25 years", "40 days")


def test_a_smaller_turbine_costs_less_and_its_vessel_the_same(init):
    """The offshore figures are for 4 MW."""
    spec = init("offshore", [2000])
    assert (spec["mobilization"], spec["components"]["blades"]["preventive_cost"]) == (15, 147)
    assert pick(spec["campaign"], "cost", "day_rate") == (500, 140)


def test_the_figures_are_for_the_median_turbine_and_each_model_has_its_size(init):
    spec = init("onshore", [1500, 3000, 3000, 6000])
    assert spec["mobilization"] == 20 * 3 / 2
    sizes = {name: type["size"] for name, type in spec["types"].items()}
    assert sizes == {"M1500": 0.5, "M3000": 1, "M6000": 2}


@pytest.mark.parametrize(
    ("preset", "kilowatts", "visit"),
    [("onshore", 4000, 2 * (20 + 175)), ("offshore", 4000, 30 + 500 + 5 * 140)],
)
def test_without_a_shared_vessel_each_visit_pays_for_its_own(init, preset, kilowatts, visit):
    spec = init(preset, [kilowatts] * 201)
    assert (spec["mobilization"], "campaign" in spec) == (visit, False)
