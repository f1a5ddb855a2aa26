import csv
import io
import subprocess
import sys

import pytest
from support import FARM, TURBINE, keys

pytestmark = pytest.mark.usefixtures("rough_estimates")


def test_plan_lists_the_most_urgent_first_within_80_columns(cli):
    outcome = cli("plan", FARM)
    assert (outcome.code, outcome.err) == (0, "")
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert "OVERDUE" in outcome.out
    periods = [each["period"] for each in cli("plan", FARM, "--format", "json").json["turbines"]]
    assert periods == sorted(periods)


def test_plan_json_keeps_the_contract(cli):
    result = cli("plan", FARM, "--failed", "T07/gearbox", "--format", "json").json
    assert (result["schema_version"], result["command"], result["warnings"]) == (1, "plan", [])
    first = result["turbines"][0]
    assert (first["id"], first["period"], first["date"]) == ("T07", 1, "2027-01-01")
    assert (first["end_date"], first["failed"]) == ("2027-01-31", ["gearbox"])
    assert result["expected_cost"]["mean"] < result["run_to_failure_cost"]["mean"]


def test_the_seed_fixes_the_result(cli):
    first, again, other = (cli("plan", TURBINE, "--seed", seed).out for seed in (1, 1, 2))
    assert first == again != other


def test_turbines_out_of_service_are_listed_and_stop_nothing(cli, write):
    dates = {"old": "1999-01-01", "future": "2030-01-01", "fine": "2026-01-01"}
    path = write(keys(turbines=[{"id": id, "commissioned": day} for id, day in dates.items()]))
    rows = csv.DictReader(io.StringIO(cli("plan", path, "--format", "csv").out))
    assert {row["id"]: row["status"] for row in rows} == {
        "fine": "planned",
        "future": "not commissioned",
        "old": "past its life",
    }
    assert cli("nextpm", path).code == 0


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["plan", FARM, "--failed", "gearbox"], "which turbine"),
        (["plan", FARM, "--failed", "T07/gearbx"], "did you mean 'gearbox'"),
        (["plan", FARM, "--as-of", "soon"], "2027-01-31"),
        (["plan", FARM, "--format", "xml"], "json"),
        (["plan", FARM, "--output", "plan.xyz"], "ending"),
        (["plan", FARM, "--solver", "scip"], "auto"),
        (["plan", "absent.yaml"], "no such file"),
        (["nextpm", TURBINE, "--window", "0"], "--window"),
        (["nextpm", TURBINE, "--method", "magic"], "renewal"),
    ],
)
def test_bad_usage_exits_with_2_and_says_why(cli, arguments, expected):
    outcome = cli(*arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert expected in outcome.err


def test_a_failed_run_leaves_the_last_output_whole(cli, tmp_path, monkeypatch):
    target = tmp_path / "plan.json"
    assert cli("nextpm", TURBINE, "--output", target).out == ""
    before = target.read_text()
    assert cli("nextpm", TURBINE, "--set", "life=x", "--output", target).code == 2

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    assert "No space" in cli("nextpm", TURBINE, "--set", "life=9", "--output", target).err
    assert (target.read_text(), list(tmp_path.iterdir())) == (before, [target])


def test_init_writes_a_spec_that_runs_and_overwrites_nothing(cli, tmp_path):
    path = tmp_path / "new.yaml"
    assert cli("init", path).code == 0
    assert cli("plan", path, "--format", "json").json["warnings"] == []
    path.write_text("mine")
    assert (cli("init", path).code, path.read_text()) == (2, "mine")


def test_an_internal_error_is_one_line(cli, monkeypatch):
    monkeypatch.setattr("wmplan.api.plan.advise", lambda *_: 1 / 0)
    outcome = cli("plan", TURBINE)
    assert (outcome.code, len(outcome.err.splitlines())) == (1, 1)
    with pytest.raises(ZeroDivisionError):
        cli("plan", TURBINE, "--debug")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], ["numpy", "scipy", "ortools"]), (["plan", str(TURBINE)], ["scipy", "ortools"])],
)
def test_heavy_libraries_load_only_when_needed(tmp_path, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "wmplan", *arguments]
    imports = subprocess.run(
        command, capture_output=True, text=True, cwd=tmp_path, check=True
    ).stderr
    assert "typer" in imports
    assert not [name for name in unwanted if name in imports]
