"""Pages, calendars, and the manners of a program that runs unattended."""

import csv
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from html.parser import HTMLParser
from pathlib import Path

import pytest
from icalendar import Calendar
from support import CREW, FARM, ROOT, TURBINE, keys, part

pytestmark = pytest.mark.usefixtures("rough_estimates")

NASTY = ["=2+3<script>alert(1)</script>", "[bold]T2", "$x^$,;\\_a", "A\r\nEND:VEVENT\x1b[2J"]
WMPLAN = [sys.executable, "-m", "wmplan"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_data(self, text):
        self.text.append(text)


@pytest.fixture
def nasty(write):
    turbines = [{"id": id, "ages": {"a": 40}} for id in NASTY]
    return write(keys(part(), name="<b>farm", turbines=turbines))


def events(cli, *arguments):
    result = cli(*arguments, "--format", "ics")
    assert result.out.endswith("END:VCALENDAR\r\n"), result.err
    return {str(each["uid"]): each for each in Calendar.from_ical(result.out).walk("VEVENT")}


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["plan", FARM],
        ["simulate", TURBINE, "--runs", 50],
        ["pmspic", TURBINE],
        ["periodic", ROOT / "configs" / "two-parts.yaml"],
        ["farm", "plan", CREW],
        ["farm", "simulate", CREW, "--length", 8, "--policy", "reactive"],
        ["fit", "life", ROOT / "configs" / "data" / "work-orders.csv"],
        ["fit", "degradation", ROOT / "configs" / "data" / "histories.csv"],
        ["fit", "season", ROOT / "configs" / "data" / "spec.yaml"],
        ["sweep", "nextpm", TURBINE, "--vary", "mobilization=1,5"],
        ["reproduce", "renewal"],
    ],
    ids=lambda arguments: "-".join(each for each in arguments[:2] if isinstance(each, str)),
)
def test_each_page_is_whole_in_itself(cli, tmp_path, arguments):
    result = cli(*arguments, "--output", tmp_path / "page.html")
    assert (result.code, result.out) == (0, ""), result.err
    page = Page((tmp_path / "page.html").read_text("utf-8"))
    assert page.tags.index("svg") < page.tags.index("table")
    assert "script" not in page.tags
    assert all(link.startswith("#") for link in page.links)


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_a_browser_shows_names_as_text(cli, nasty, tmp_path):
    cli("plan", nasty, "--output", tmp_path / "page.html")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += [f"--user-data-dir={tmp_path}", "--dump-dom", (tmp_path / "page.html").as_uri()]
    page = Page(
        subprocess.run(["chromium", *options], capture_output=True, text=True, timeout=90).stdout
    )
    assert "svg" in page.tags
    assert not {"script", "b"} & set(page.tags)
    assert set(NASTY[:3]) <= set(page.text)


def test_names_stay_text_everywhere(cli, nasty):
    assert "[bold]T2" in cli("plan", nasty).out
    assert "\x1b" not in cli("plan", nasty).out
    ids = [
        row["id"] for row in csv.DictReader(io.StringIO(cli("plan", nasty, "--format", "csv").out))
    ]
    assert f"'{NASTY[0]}" in ids
    page = Page(cli("plan", nasty, "--format", "html").out)
    assert set(NASTY[:3]) <= set(page.text)
    summaries = {str(each["summary"]) for each in events(cli, "plan", nasty).values()}
    assert len(summaries) == 4
    assert {f"{id}: replace a" for id in NASTY[:2]} <= summaries


@pytest.mark.slow
def test_negative_numbers_stay_numbers(cli):
    rows = csv.DictReader(io.StringIO(cli("reproduce", "renewal", "--format", "csv").out))
    assert min(float(row["difference"] or 0) for row in rows) < 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "change"),
    [
        (["plan", FARM], "lead_time=9 months"),
        (["pmspic", TURBINE], "components.gearbox.age=5"),
        (["farm", "plan", CREW], "crew.at=farm2"),
    ],
)
def test_a_new_plan_moves_events_and_does_not_double_them(cli, arguments, change):
    before, after = events(cli, *arguments), events(cli, *arguments, "--set", change)
    assert before.keys() <= after.keys() or after.keys() <= before.keys()
    assert any(
        before[id]["dtstart"].dt != after[id]["dtstart"].dt for id in before.keys() & after.keys()
    )
    assert all(each["dtstart"].dt < each["dtend"].dt for each in before.values())


def test_only_commands_with_visits_write_calendars(cli, tmp_path):
    assert cli("simulate", TURBINE, "--output", tmp_path / "plan.ics").code == 2
    assert not list(tmp_path.iterdir())


def test_nothing_due_prints_nothing(cli):
    assert vars(cli("plan", TURBINE, "--due-within", "6 months")) == {
        "code": 0,
        "out": "",
        "err": "",
    }
    assert "T04" in cli("plan", FARM, "--due-within", "6 months").out


def test_a_failed_run_leaves_the_last_output_whole(cli, write):
    output = write("the last plan", "plan.json")
    assert cli("plan", TURBINE, "--set", "life=soon", "--output", output).code == 2
    assert output.read_text() == "the last plan"


@pytest.mark.slow
@pytest.mark.parametrize("format", ["table", "json"])
def test_a_closed_pipe_ends_quietly(format):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*WMPLAN, "plan", FARM, "--format", format]
    result = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


@pytest.mark.slow
@pytest.mark.parametrize("work", ["simulate --runs 5000000 --jobs 2", "pmspic --solver scip"])
def test_ctrl_c_ends_quietly(tmp_path, work):
    spec = tmp_path / "spec.yaml"
    os.mkfifo(spec)
    command = [*WMPLAN, *work.split(), spec, "--output", tmp_path / "out.json"]
    child = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # a background job ignores it
    )
    spec.write_text(TURBINE.read_text())  # returns once the program has started to read
    time.sleep(3)
    os.killpg(child.pid, signal.SIGINT)
    assert (child.communicate(timeout=60)[0].strip(), child.returncode) == (b"", 130)
    assert list(tmp_path.iterdir()) == [spec]


def test_an_output_never_replaces_an_input(cli, write):
    text = "id,time,event\nT1,5,1\n"
    file, spec = write(text, "own.csv"), write(keys(turbines="own.csv"))
    for arguments in (
        ["plan", spec],
        ["fit", "life", file],
        ["sweep", "plan", spec, "--vary", "life=9"],
    ):
        assert "is an input" in cli(*arguments, "--output", file).err
    assert file.read_text() == text


def test_a_sweep_replaces_the_input_of_none_of_its_points(cli, write):
    registers = [write("id\nT1\nT2\n", name) for name in ("a.csv", "b.csv")]
    varied = ("--vary", "turbines=a.csv,b.csv")
    result = cli("sweep", "nextpm", write(keys()), *varied, "-o", registers[1])
    assert (result.code, registers[1].read_text()) == (2, "id\nT1\nT2\n")


def test_unnamed_specs_share_no_calendar_ids_and_named_ones_keep_theirs(cli, tmp_path):
    def uid(folder, **more):
        (path := tmp_path / folder / "spec.yaml").parent.mkdir()
        path.write_text(json.dumps(keys(**more)))
        return re.search(r"UID:(\S+)", cli("plan", path, "--format", "ics").out)[1]

    assert uid("a") != uid("b")
    assert (
        uid("c", name="Ridge") == uid("d", name="Ridge") == "d32016b9-992a-5941-9747-82a9abd14219"
    )


def test_a_calendar_without_events_still_holds_a_component(cli, write):
    text = cli("plan", write(keys(part(shape=1))), "--format", "ics").out
    assert re.findall(r"BEGIN:(\w+)", text) == ["VCALENDAR", "VTIMEZONE", "STANDARD"]


@pytest.mark.slow
def test_a_page_ignores_the_users_matplotlib_settings(tmp_path):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\n")
    command = [sys.executable, "-m", "wmplan", "plan", TURBINE, "--format", "html"]
    environment = os.environ | {"MPLBACKEND": "inline-of-some-notebook"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, "<svg" in done.stdout) == (0, True), done.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_on_standard_output_is_said_plainly():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "wmplan", "nextpm", TURBINE]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("error: standard output: No space")


@pytest.mark.slow
def test_ctrl_c_in_a_solver_reaches_python_as_keyboard_interrupt():
    script = f"""
import _thread, signal, threading, time, wmplan
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
def interrupt_the_solver():
    while threading.active_count() < 3:
        time.sleep(0.05)
    _thread.interrupt_main()
threading.Thread(target=interrupt_the_solver).start()
try:
    wmplan.pmspic(wmplan.load_spec({str(TURBINE)!r}, settings=["life=120"]), solver="cp-sat")
except KeyboardInterrupt:
    print("interrupted")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "interrupted\n"), done.stderr
