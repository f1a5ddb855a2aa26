"""No file of the user's is lost, cut short or left half-written."""

import ctypes
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys

import openpyxl
import pytest
import yaml
from support import FROZEN, ROOT, keys, part

import wmplan
from wmplan.report import workbook

pytestmark = pytest.mark.usefixtures("rough_estimates")

SMALL = keys(part(10), period="quarter", life=12)
REGISTER = "id,commissioned\nT01,2015-01-01\n"
LOG_DATES = {"since": "2015-01-01", "as_of": "2026-12-01"}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with a copy of the example records."""
    shutil.copytree(ROOT / "configs" / "data", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run_wmplan(*arguments, before):
    command = [sys.executable, "-B", "-m", "wmplan", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=before)


def fit_of_the_log():
    return wmplan.fit_life("work-orders.csv", register="turbines.csv", **LOG_DATES)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("result", "name"),
    [
        (fit_of_the_log, "work-orders.csv"),
        (fit_of_the_log, "turbines.csv"),
        (lambda: wmplan.fit_degradation("histories.csv"), "histories.csv"),
        (lambda: wmplan.check("spec.yaml"), "wind.csv"),
    ],
)
def test_saving_never_replaces_an_input_even_from_another_folder(folder, monkeypatch, result, name):
    made = result()
    before = (folder / name).read_bytes()
    monkeypatch.chdir(folder.parent)
    with pytest.raises(wmplan.InputError, match=f"{name} is an input"):
        made.save(folder / name)
    assert (folder / name).read_bytes() == before


def test_saving_never_replaces_the_histories_of_a_simulation(write):
    rows = [f"gearbox,A,{month},{value}" for month, value in [(0, 1), (20, 5), (40, 25)]]
    histories = write("\n".join(["component,turbine,time (months),value", *rows]), "histories.csv")
    options = {"policies": ["reactive"], "length": 2, "step": 2, "runs": 1, "histories": histories}
    simulation = wmplan.farm_simulate(FROZEN / "spec.yaml", **options)
    sweep = wmplan.sweep("farm simulate", FROZEN / "spec.yaml", vary=["mobilization=5"], **options)
    for result in (simulation, sweep):
        with pytest.raises(wmplan.InputError, match="is an input"):
            result.save(histories)


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_known_under_another_name(cli, write, tmp_path, link):
    register = write(REGISTER, "turbines.csv")
    link(register, tmp_path / "other.csv")
    outcome = cli(
        "check", write(SMALL | {"turbines": "turbines.csv"}), "-o", tmp_path / "other.csv"
    )
    assert (outcome.code, register.read_text()) == (2, REGISTER)


def test_only_a_plan_s_json_replaces_the_plan_that_it_was_compared_with(tmp_path):
    last = tmp_path / "last"
    wmplan.plan(SMALL).save(last, "json")
    later = wmplan.plan(SMALL, previous=last, seed=7)
    with pytest.raises(wmplan.InputError, match="is an input"):
        later.save(last, "csv")
    later.save(last, "json")
    assert json.loads(last.read_text())["seed"] == 7


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("other.yaml", yaml.safe_dump(SMALL).encode()),
        ("other.yml", yaml.safe_dump(SMALL).encode("utf-16")),
        ("other.yaml", b"mobilization: [5\n\tlife 20 years"),
        ("other.json", json.dumps({"$schema": "s.json"} | SMALL, indent=2).encode()),
        ("other", yaml.safe_dump(SMALL).encode()),
    ],
    ids=["yaml", "utf-16", "with a typo", "json", "no ending"],
)
def test_no_output_replaces_a_spec_that_the_run_does_not_read(cli, write, name, content):
    other = write(content, name)
    for command in (["schema"], ["check", write(SMALL), "--format", "json"]):
        outcome = cli(*command, "-o", other)
        assert (outcome.code, other.read_bytes()) == (2, content)
        assert "left as it is" in outcome.err


def test_a_schema_replaces_no_table(cli, write):
    register = write(REGISTER, "turbines.csv")
    assert (cli("schema", "-o", register).code, register.read_text()) == (2, REGISTER)


@pytest.mark.slow
def test_a_command_replaces_its_own_earlier_output(cli, write, tmp_path):
    sweep = "sweep", "nextpm", write(SMALL), "--vary", "mobilization=1,5"
    fit = "fit", "life", FROZEN / "lives.csv", "--format", "table"
    for command, name in [(["schema"], "s.json"), (sweep, "sweep.json"), (fit, "lives.yaml")]:
        output = write("", name)
        assert [cli(*command, "-o", output).code for _ in range(2)] == [0, 0]
        assert output.read_text() == cli(*command, *["--format", "json"] * (command is sweep)).out


def test_a_replaced_file_keeps_its_link_and_its_permissions(write, tmp_path):
    target = write("old", "target.json")
    target.chmod(0o640)
    (link := tmp_path / "link.json").symlink_to(target)
    wmplan.check(SMALL).save(link)
    assert json.loads(target.read_text())["command"] == "check"
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o640)


def test_init_leaves_nothing_after_a_failed_write(folder):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))

    before = set(folder.iterdir())
    failed = run_wmplan("init", "farm.yaml", "--register", "turbines.csv", before=fill_the_disk)
    assert (failed.returncode, set(folder.iterdir())) == (2, before)
    assert "farm.yaml: cannot be written: File too large" in failed.stderr


def obey_permissions():
    """Even as root, by giving up the two Linux capabilities that override them."""
    drop_capability, override_access, override_search = 24, 1, 2
    if os.geteuid() == 0:
        for capability in (override_access, override_search):
            ctypes.CDLL(None).prctl(drop_capability, capability, 0, 0, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("check small.yaml -o locked/out.json", "locked/out.json: cannot be written"),
        ("check small.yaml -o read-only.json", "read-only.json: cannot be written"),
        ("init locked/farm.yaml", "locked/farm.yaml: cannot be written"),
        ("check locked/spec.yaml", "locked/spec.yaml: cannot be read"),
        ("plan small.yaml --previous locked/last.json", "locked/last.json: cannot be read"),
    ],
)
def test_a_place_without_access_is_the_user_s_to_mend(folder, write, arguments, named):
    write(SMALL, "small.yaml")
    write("{}", "read-only.json").chmod(0o444)
    (folder / "locked").mkdir(mode=0)
    if not subprocess.run(
        ["ls", "locked"], preexec_fn=obey_permissions, capture_output=True
    ).stderr:
        pytest.skip("this user is not bound by permissions")
    refused = run_wmplan(*arguments.split(), before=obey_permissions)
    (folder / "locked").chmod(0o700)
    assert refused.returncode == 2
    assert f"error: {named}: Permission denied; check" in refused.stderr


@pytest.mark.parametrize("option", ["--output", "--previous"])
@pytest.mark.parametrize("name", ["x" * 300 + ".json", "circle.json"], ids=["long", "circle"])
def test_a_name_that_leads_nowhere_is_refused(cli, folder, write, option, name):
    (folder / "circle.json").symlink_to("circle.json")
    outcome = cli("plan", write(SMALL, "small.yaml"), option, name)
    assert outcome.code == 2
    assert f"error: {name}: cannot be" in outcome.err


@pytest.mark.parametrize("spec", ["farm.yaml", "linked/farm.yaml"])
@pytest.mark.parametrize(
    ("register", "link", "first", "later"),
    [
        ("latest.csv", "latest.csv", "december/export.csv", "january/export.csv"),
        ("current/export.csv", "current", "december", "january"),
    ],
    ids=["a file", "a folder"],
)
def test_a_later_export_behind_a_link_arrives(cli, folder, spec, register, link, first, later):
    for month, text in [("december", REGISTER), ("january", REGISTER + "T02,2016-01-01\n")]:
        (folder / month).mkdir()
        (folder / month / "export.csv").write_text(text)
    (folder / "deep" / "down").mkdir(parents=True)
    (folder / "linked").symlink_to("deep/down")
    (folder / link).symlink_to(first)
    assert cli("init", spec, "--register", register).code == 0
    (folder / link).unlink()
    (folder / link).symlink_to(later)
    assert [turbine.id for turbine in wmplan.load_spec(spec).turbines] == ["T01", "T02"]


@pytest.mark.parametrize("has_register", [True, False])
def test_two_first_specs_share_no_calendar_and_no_earlier_plan(cli, write, tmp_path, has_register):
    options = ["--register", write(REGISTER, "turbines.csv")] * has_register
    quick = {"period": "year", "components.gearbox.lifetime": "{weibull: {scale: 9, shape: 4}}"}
    specs, event_ids = [], []
    for site in ("north", "south"):
        (tmp_path / site).mkdir()
        cli("init", tmp_path / site / "farm.yaml", *options)
        settings = [f"{key}={value}" for key, value in quick.items()]
        specs.append(wmplan.load_spec(tmp_path / site / "farm.yaml", settings=settings))
        plan = wmplan.plan(specs[-1], failed=["T01/gearbox"])
        plan.save(tmp_path / f"{site}.json")
        plan.save(tmp_path / f"{site}.ics")
        event_ids.append(set(re.findall(r"UID:\S+", (tmp_path / f"{site}.ics").read_text())))
    assert all(event_ids)
    assert event_ids[0].isdisjoint(event_ids[1])
    with pytest.raises(wmplan.InputError, match="it is the plan of"):
        wmplan.plan(specs[0], previous=tmp_path / "south.json")


def test_a_first_spec_is_named_after_its_farms(cli, write, tmp_path):
    register = write("id,farm,commissioned\nA,Elm,2015-01-01\nB,Ash,2015-01-01\n", "turbines.csv")
    cli("init", tmp_path / "farm.yaml", "--register", register)
    cli("init", tmp_path / "other.yaml", "--register", register)
    names = {wmplan.load_spec(tmp_path / name).name for name in ("farm.yaml", "other.yaml")}
    assert [name[:10] for name in names] == ["Ash, Elm ("] * 2


def test_init_writes_through_no_link_and_to_no_device(cli, tmp_path):
    (link := tmp_path / "farm.yaml").symlink_to("nowhere.yaml")
    assert [cli("init", path).code for path in (link, os.devnull)] == [2, 2]
    assert list(tmp_path.iterdir()) == [link]


def test_an_output_to_an_open_log_is_appended(write):
    log = write("earlier\n", "cron.log")
    with log.open("ab") as opened:
        wmplan.check(SMALL).save(f"/dev/fd/{opened.fileno()}", "csv")
        opened.write(b"later\n")
    first, header, _, last = log.read_text().splitlines()
    assert (first, header[:8], last) == ("earlier", "id,farm,", "later")


def test_a_table_too_large_for_a_sheet_goes_on_in_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_ROWS", 2)
    ids = ["T1", "T2", "T3", "T4", "T5"]
    wmplan.check(SMALL | {"turbines": [{"id": id} for id in ids]}).save(tmp_path / "check.xlsx")
    book = openpyxl.load_workbook(tmp_path / "check.xlsx")
    sheets = [book[name] for name in ("Turbines", "Turbines (2)", "Turbines (3)")]
    first_columns = [[cell.value for cell in sheet["A"]] for sheet in sheets]
    assert first_columns == [["Id", "T1", "T2"], ["Id", "T3", "T4"], ["Id", "T5"]]


def test_a_text_too_long_for_a_cell_says_so(tmp_path):
    wmplan.check(SMALL | {"turbines": [{"id": "T" * 40_000}]}).save(tmp_path / "check.xlsx")
    text = openpyxl.load_workbook(tmp_path / "check.xlsx")["Turbines"]["A2"].value
    assert len(text) == 32_767
    assert text.endswith("JSON has the rest)")
