"""A real Dask scheduler and two workers, on loopback."""

import json
import socket
import subprocess
import sys
import time

import pytest
from support import CREW, TURBINE, turbine

from wmplan import simulate

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The workers' folder holds none of the user's files."""
    folder = tmp_path_factory.mktemp("cluster")
    file, processes = folder / "scheduler.json", []

    def start(role, *options):
        command = [
            sys.executable,
            "-m",
            "dask",
            role,
            "--host",
            "127.0.0.1",
            "--scheduler-file",
            file,
        ]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", *options]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny")
        for _ in range(600):
            if file.exists() and file.read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        from distributed import Client

        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_result_of_one_process_though_a_worker_dies(cli, cluster):
    address, workers = cluster
    for arguments in (
        ["sweep", "plan", TURBINE, "--vary", "mobilization=1,9", "--set", "life=96"],
        ["farm", "simulate", CREW, "--policy", "mc-cbom", "--length", 4],
        ["reproduce", "renewal"],
    ):
        alone = cli(*arguments, "--format", "json").json
        assert cli(*arguments, "--format", "json", "--scheduler", address).json == alone

    def kill_a_worker(share):
        if share > 0:
            workers[0].kill()

    options = {"policies": ["renewal"], "runs": 12_000}
    spec = turbine("life=48")
    shared = simulate(spec, scheduler=address, progress=kill_a_worker, **options)
    assert workers[0].wait() != 0
    assert shared == simulate(spec, **options)


def test_an_unreachable_scheduler_is_said_plainly(cli):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        result = cli("simulate", TURBINE, "--policy", "renewal", "--scheduler", address)
    assert result.code == 2
    assert f"{address}: cannot be reached" in result.err


def test_a_missing_extra_is_said_plainly(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = cli("simulate", TURBINE, "--policy", "renewal", "--scheduler", "tcp://127.0.0.1:1")
    assert result.code == 2
    assert "wmplan[cluster]" in result.err


@pytest.mark.parametrize(
    ("package", "name"), [("python", "Python"), ("distributed", "Dask"), ("numpy", "numpy")]
)
def test_a_cluster_with_other_versions_is_said_plainly(cli, cluster, monkeypatch, package, name):
    from distributed import Client

    real = Client.get_versions

    def with_an_old_worker(client, **options):
        versions = real(client, **options)
        next(iter(versions["workers"].values()))["packages"][package] = "1.2.3"
        return versions

    monkeypatch.setattr(Client, "get_versions", with_an_old_worker)
    result = cli("simulate", TURBINE, "--policy", "renewal", "--scheduler", cluster[0])
    assert (result.code, f"the cluster has {name} 1.2," in result.err) == (2, True)
