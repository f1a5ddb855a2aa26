"""Each command answers as its snapshot does, and does so whatever the inputs' last bits are.

A snapshot is no promise, and no proof that a figure is right. It shows that a change of the code
changed no answer by accident. `snapshot.py` says how to correct one.
"""

import json
import shlex

import pytest
import snapshot
from nudging import nudged_copy
from support import FROZEN, ROOT

import wmplan

# These run as they are stored, too. For the rest, holding when nudged is the stricter test.
QUICK = ["check-mixed", "plan-mixed-later", "plan-weekly-finding", "simulate-mixed", "nextpm-farm"]
LONG = ["plan-campaign-booked"]


@pytest.fixture(scope="module")
def nudged_root(tmp_path_factory, pytestconfig):
    """A folder that holds the frozen inputs as the repository does, but nudged."""
    root = tmp_path_factory.mktemp("nudged")
    nudged_copy(FROZEN, root / FROZEN.relative_to(ROOT), pytestconfig.getoption("nudge"))
    return root


def assert_it_holds(name, cli):
    stored = snapshot.read(name)
    answer = cli(*shlex.split(stored["command"])[1:]).json
    found = snapshot.differences(stored, answer)
    assert not found, "\n".join([stored["command"], *found[:20]])


@pytest.mark.parametrize("name", QUICK)
def test_a_snapshot_holds(cli, monkeypatch, name):
    monkeypatch.chdir(ROOT)
    assert_it_holds(name, cli)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.long] * (name in LONG)) for name in snapshot.names()],
)
def test_a_snapshot_holds_with_nudged_inputs(cli, monkeypatch, nudged_root, name):
    monkeypatch.chdir(nudged_root)
    assert_it_holds(name, cli)


def test_nudging_moves_the_last_bits_of_specs_and_tables(nudged_root):
    def shape_and_signal(root):
        spec = wmplan.load_spec(root / FROZEN.relative_to(ROOT) / "spec.yaml")
        return spec.design.components[0].lifetime.shape, spec.turbines[1].signals[0].first_level

    for stored, nudged in zip(shape_and_signal(ROOT), shape_and_signal(nudged_root), strict=True):
        assert 0 < abs(nudged / stored - 1) < 1e-13


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("plan-campaign", ("campaigns", 0, "cost")),
        ("plan-campaign", ("saving", "mean")),
        ("simulate-turbine", ("lower_bound",)),
    ],
)
def test_a_change_in_the_seventh_digit_is_seen(name, path):
    stored = snapshot.read(name)
    answer = record = json.loads(json.dumps(stored["answer"]))
    for key in path[:-1]:
        record = record[key]
    record[path[-1]] *= 1 + 1e-7
    (found,) = snapshot.differences(stored, answer)
    assert found.startswith(".".join(map(str, path)))
