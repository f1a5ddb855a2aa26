"""Worker processes end with their parent, and Windows' ways are met, here by simulation."""

import io
import ntpath
import os
import select
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import pytest
import yaml
from support import keys, part

import wmplan
from wmplan import parallel
from wmplan.cli.app import run

SMALL = keys(part(10), period="quarter", life=20)
BUSY_WORKERS = """
import multiprocessing, os, sys
from wmplan.parallel import Workers

def work(task):
    os.write(1, b"!")
    while True:
        pass

if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv[1])
    list(Workers(jobs=2).map(work, [1, 2]))
"""
PATIENCE = 60  # seconds; only a failure waits this long


@pytest.mark.parametrize(
    ("start_method", "ending"),
    [("fork", signal.SIGTERM), ("fork", signal.SIGKILL), ("spawn", signal.SIGTERM)],
)
def test_workers_end_with_a_parent_that_is_killed(write, start_method, ending):
    command = [sys.executable, write(BUSY_WORKERS, "busy.py"), start_method]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as parent:
        assert parent.stdout.read(2) == b"!!"
        parent.send_signal(ending)
        # The pipe closes once the last process that holds it has ended.
        has_closed = select.select([parent.stdout], [], [], PATIENCE)[0]
        if not has_closed:
            os.killpg(parent.pid, signal.SIGKILL)
        assert has_closed


@pytest.mark.parametrize(
    ("error", "said"), [(MemoryError, "ran out of memory"), (BrokenExecutor, "worker process")]
)
def test_a_machine_that_is_too_small_is_no_internal_error(cli, write, monkeypatch, error, said):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(parallel.Workers, "map", fail)
    outcome = cli("simulate", write(SMALL), "--policy", "run-to-failure")
    assert (outcome.code, outcome.err[:7]) == (1, "error: ")
    assert said in outcome.err


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    def pool_on_windows(jobs, initializer):
        if jobs > 61:
            raise ValueError("max_workers must be <= 61")
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(parallel, "ProcessPoolExecutor", pool_on_windows)
    monkeypatch.setattr(sys, "platform", "win32")
    assert list(parallel.Workers(jobs=100).map(abs, range(-100, 0))) == list(range(100, 0, -1))


def test_a_register_on_another_drive_gets_its_whole_path(cli, write, tmp_path, monkeypatch):
    register = write("id,commissioned\nT01,2015-01-01\n", "turbines.csv")
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "relpath", lambda *paths: ntpath.relpath(r"D:\data", r"C:\plans"))
        assert cli("init", tmp_path / "farm.yaml", "--register", register).code == 0
    assert yaml.safe_load((tmp_path / "farm.yaml").read_text())["turbines"]["file"] == str(register)


@pytest.mark.parametrize(("format", "line_end"), [("ics", b"\r\n"), ("csv", b"\n")])
def test_standard_output_on_windows_is_what_a_file_holds(write, monkeypatch, format, line_end):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", newline="\r\n")
    monkeypatch.setattr(sys, "stdout", console)
    spec = write(SMALL | {"turbines": [{"id": "Żar"}]})
    assert run(["plan", str(spec), "--format", format]) == 0
    printed = console.buffer.getvalue()
    assert "Żar".encode() in printed
    assert not set(b"\r\n") & set(printed.replace(line_end, b""))


@pytest.mark.slow
def test_workers_that_start_afresh_as_on_windows_give_the_same_plan(write):
    turbines = [{"id": "A", "farm": "north"}, {"id": "B", "farm": "south"}]
    spec = write(SMALL | {"turbines": turbines, "campaign": {"cost": 20}})
    code = (
        "import multiprocessing, sys, wmplan; multiprocessing.set_start_method('spawn');"
        "print(wmplan.plan(sys.argv[1], jobs=2).saving.saving.mean)"
    )
    saving = float(subprocess.check_output([sys.executable, "-c", code, spec]))
    assert saving == pytest.approx(wmplan.plan(spec).saving.saving.mean, rel=1e-9)
