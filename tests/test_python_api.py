"""The Python API gives what the commands give, from paths, mappings and frames."""

import io
import subprocess
import sys

import pandas
import pytest
import yaml
from support import ROOT, TURBINE, keys, part

import wmplan

pytestmark = pytest.mark.usefixtures("rough_estimates")

DATA = ROOT / "configs" / "data"
QUICK = keys(part(25), period="quarter", life=60)


@pytest.mark.parametrize("command", ["plan", "check", "nextpm", "pmspic", "periodic"])
def test_a_result_is_what_its_command_prints(cli, write, tmp_path, command):
    path = write(QUICK)
    result = getattr(wmplan, command)(QUICK)
    assert f"{result}\n" == cli(command, path).out
    assert result.to_dict() == cli(command, path, "--format", "json").json
    printed = pandas.read_csv(io.StringIO(cli(command, path, "--format", "csv").out))
    assert len(result.to_frame()) == len(printed)
    result.save(tmp_path / "result.csv")
    assert pandas.read_csv(tmp_path / "result.csv").equals(printed)
    assert len(repr(result)) < 600
    assert "<table>" in result._repr_html_()


@pytest.mark.slow
def test_frames_are_read_as_their_files_are(monkeypatch):
    monkeypatch.chdir(DATA)
    content = yaml.safe_load((DATA / "spec.yaml").read_text())
    by_file = wmplan.check(content).to_dict()
    register, log = (
        pandas.read_csv(name, sep=None, engine="python", comment="#")
        for name in ("turbines.csv", "work-orders.csv")
    )
    content |= {"turbines": register.set_index(register.columns[0]), "replacements": {"file": log}}
    assert wmplan.check(content).to_dict()["turbines"] == by_file["turbines"]
    dates = {"since": "2015-01-01", "as_of": "2026-12-01"}
    ours = wmplan.fit_life(log, register=register, **dates).to_dict()["fits"]
    assert (
        ours
        == wmplan.fit_life("work-orders.csv", register="turbines.csv", **dates).to_dict()["fits"]
    )


def test_a_frame_s_dates_blanks_and_faults():
    days = pandas.to_datetime(["2020-01-01", None])
    frame = pandas.DataFrame(
        {"id": ["007", "B"], "commissioned": "2015-01-01", "decommissioned": days}
    )
    spec = wmplan.load_spec(QUICK | {"turbines": frame}, settings={"lead_time": "6 months"})
    assert [(each.id, each.service) for each in spec.turbines] == [
        ("007", "past its life"),
        ("B", "in service"),
    ]
    assert spec.lead_time == 2
    with pytest.raises(wmplan.InputError, match="<frame turbines>, row 3, column 'commissioned'"):
        wmplan.plan(QUICK | {"turbines": frame.assign(commissioned=["2015-01-01", "soon"])})


def test_other_tables_have_their_names_and_types(tmp_path):
    result = wmplan.plan(QUICK | {"campaign": {"cost": 20}})
    campaigns = result.to_frame("campaigns")
    assert campaigns["cost"].tolist() == [each.cost for each in result.campaigns]
    assert campaigns["date"].dtype.kind == "M"
    assert result.to_frame("changes").empty
    with pytest.raises(wmplan.InputError, match="choose from turbines"):
        result.to_frame("vessels")
    with pytest.raises(wmplan.InputError, match="write calendars"):
        wmplan.check(QUICK).save(tmp_path / "check.ics")


def test_a_sweep_is_the_command_s(cli):
    result = wmplan.sweep("nextpm", TURBINE, vary={"mobilization": [1, 5]}, method="renewal")
    words = "nextpm", TURBINE, "--vary", "mobilization=1,5", "--method", "renewal"
    assert result.to_dict() == cli("sweep", *words, "--format", "json").json


def test_importing_is_light_and_every_name_is_there():
    code = "import sys, wmplan; print({'numpy', 'pandas', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
    assert all(getattr(wmplan, name).__doc__ for name in wmplan.__all__)
