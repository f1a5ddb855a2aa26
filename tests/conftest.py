import gc
import json
from dataclasses import dataclass
from functools import partial

import pytest
import yaml
from hypothesis import HealthCheck, Phase, settings
from journals import Farm

from wmplan.cli.app import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    phases=[Phase.explicit, Phase.generate],  # shrinking a planner's example takes minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # as the program does: planning makes many objects, and little garbage


def pytest_addoption(parser):
    parser.addoption(
        "--nudge", type=int, default=1, help="the seed of the snapshots' nudged inputs"
    )


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def invoke(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def write(tmp_path):
    """Write text, bytes or a spec's keys to a file, and return its path."""

    def write_file(content, name="spec.yaml"):
        if isinstance(content, dict):
            content = yaml.safe_dump(content, sort_keys=False)
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def rough_estimates(monkeypatch):
    """For tests that never look at a saving or the lower bound, which take most of a run.

    They are still computed and still valid, but from a few lives and in one pass.
    """
    monkeypatch.setattr("wmplan.planners.lifecycle.saving._MOST_LIVES", 4)
    monkeypatch.setattr("wmplan.planners.lifecycle.saving._FEWEST_LIVES", 4)
    monkeypatch.setattr("wmplan.planners.campaign.saving._LIVES", 1)
    monkeypatch.setattr("wmplan.planners.campaign.heuristics._ROLLOUT_EFFORT", 1)
    monkeypatch.setattr("wmplan.planners.lifecycle.fleet_bound._USUAL_EFFORT", 1)


@pytest.fixture
def farm_with(cli, write, rough_estimates):
    """Make a `journals.Farm`, with these keys in place of its own."""
    return partial(Farm, cli, write)
