"""Release 1's result attributes, CSV columns and answers, seen only from outside the package.

To correct an answer on purpose, run `python tests/test_release_1.py CASE...` and review the diff.
"""

import csv
import io
import json
import shlex
import subprocess
import sys
from collections.abc import Mapping
from functools import partial

import pytest
from support import FROZEN, ROOT

import wmplan

CONFIGS = FROZEN / "configs"
ANSWERS = FROZEN / "answers"
LEFT_OUT = ("warnings", "file")
LONGEST_FILE = 30_000
TRIMMED = "trimmed from"  # stands last in a shortened list, with the list's whole length
WIDTH = 100


def frozen(name):
    return json.loads((FROZEN / name).read_text(encoding="utf-8"))


def spec(name="../spec.yaml"):
    return wmplan.load_spec(CONFIGS / name)


# Several results a function where one alone would leave an attribute empty.
RESULTS = {
    "load_spec": lambda: [spec(), spec("farm/spec.yaml"), spec("crew/spec.yaml")],
    "plan": lambda: [wmplan.plan(spec()), wmplan.plan(spec(), due_within="1 year")],
    "nextpm": lambda: [wmplan.nextpm(spec(), method=each) for each in ("nextpm", "renewal")],
    "pmspic": lambda: [wmplan.pmspic(spec())],
    "simulate": lambda: [wmplan.simulate(spec(), runs=5, trace=True)],
    "periodic": lambda: [
        wmplan.periodic(spec("one-part.yaml")),
        wmplan.periodic(spec("two-parts.yaml"), policy="block"),
        wmplan.periodic(spec("two-parts.yaml"), policy="age", delay=True, max_delay=1),
    ],
    "farm_plan": lambda: [
        wmplan.farm_plan(spec()),
        wmplan.farm_plan(spec(), policy="reactive", due_within="1"),
        wmplan.farm_plan(
            wmplan.load_spec(FROZEN / "spec.yaml", settings=["farms.north.closed=[1 to 8]"])
        ),
    ],
    "farm_simulate": lambda: [wmplan.farm_simulate(spec(), length=4, step=2, runs=1, events=True)],
    "fit_life": lambda: [
        wmplan.fit_life(FROZEN / "lives.csv", distribution=each)
        for each in ("auto", "lognormal", "gamma")
    ],
    "fit_degradation": lambda: [wmplan.fit_degradation(CONFIGS / "data" / "histories.csv")],
    "fit_season": lambda: [wmplan.fit_season(spec())],
    "reproduce": lambda: [wmplan.reproduce("renewal")],
}


def members(value):
    """A path passes through sequences and the values of mappings."""
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple | set | frozenset) and not hasattr(value, "_fields"):
        return [member for item in value for member in members(item)]
    return [value]


def resolves(value, path):
    """One owner is enough, as a list may hold None, or lifetimes of several kinds."""
    name, _, rest = path.partition(".")
    owners = (each for each in members(value) if hasattr(each, name.removesuffix("()")))
    if name.endswith("()"):
        return any(callable(getattr(each, name[:-2])) for each in owners)
    found = (getattr(each, name) for each in owners)
    # A field that became a method would break its readers.
    return any(resolves(each, rest) if rest else not hasattr(each, "__func__") for each in found)


@pytest.mark.parametrize("function", RESULTS)
def test_results_keep_their_attributes(function):
    results, paths = RESULTS[function](), frozen("attributes.json")[function]
    if "spec" in paths:  # a Spec's own paths are recorded once
        paths += [
            f"spec.{name}" for name in frozen("attributes.json")["load_spec"] if "." not in name
        ]
    assert [path for path in paths if not resolves(results, path)] == []


@pytest.fixture
def run(cli, monkeypatch):
    """Run a frozen command line, whose paths start at the repository's root."""
    monkeypatch.chdir(ROOT)
    return lambda line, *more: cli(*shlex.split(line)[1:], *more)


@pytest.mark.parametrize("name", frozen("columns.json"))
def test_released_columns_come_first(run, tmp_path, name):
    case, file = frozen("columns.json")[name], tmp_path / "result.csv"
    result = run(case["command"], file)
    assert result.code == 0, result.err
    header, *rows = csv.reader(io.StringIO(file.read_text(encoding="utf-8")))
    released = case["columns"].split(",")
    assert header[: len(released)] == released
    assert bool(rows) != name.endswith("empty")


def differences(old, new, path="answer"):
    """Where `new` departs from `old`. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from differences(value, new[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif isinstance(old, list) and isinstance(new, list):
        length = len(old)
        if old and isinstance(old[-1], dict) and TRIMMED in old[-1]:
            old, length = old[:-1], old[-1][TRIMMED]
        if len(new) != length:
            yield f"{path} had {length} items, and has {len(new)}"
        for index, pair in enumerate(zip(old, new, strict=False)):
            yield from differences(*pair, f"{path}[{index}]")
    else:
        # The absolute part is for gaps and errors that are zero but for rounding.
        expected = pytest.approx(old, rel=1e-6, abs=1e-9) if type(old) is float else old
        if new != expected or isinstance(old, bool) != isinstance(new, bool):
            yield f"{path} was {old!r}, and is {new!r}"


@pytest.mark.parametrize("name", sorted(path.stem for path in ANSWERS.glob("*.json")))
def test_answers_stay_the_same(run, name):
    case = frozen(f"answers/{name}.json")
    found = list(differences(case["answer"], run(case["command"]).json))
    assert not found, "\n".join([case["command"], *found[:20]])


def kept(value, most):
    """What is frozen of an answer: 10 digits, and the first `most` items of a list."""
    if isinstance(value, dict):
        return {key: kept(item, most) for key, item in value.items() if key not in LEFT_OUT}
    if isinstance(value, list):
        mark = [{TRIMMED: len(value)}] if len(value) > most else []
        return [kept(item, most) for item in value[:most]] + mark
    return float(f"{value:.10g}") if isinstance(value, float) else value


def compact(value, indent=""):
    """JSON with a line for each record, so that a diff shows which one changed."""
    text = partial(json.dumps, ensure_ascii=False)
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    is_flat = not any(isinstance(item, dict | list) for item in items)
    if is_flat or len(text(value)) <= (3 if isinstance(value, dict) else 1) * WIDTH:
        return text(value)
    inner = indent + " "
    if isinstance(value, list):
        lines, ends = [compact(item, inner) for item in value], "[]"
    else:
        lines, ends = [f"{text(key)}: {compact(item, inner)}" for key, item in value.items()], "{}"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{ends[1]}"


def rewrite(name):
    """Freeze what the case's command answers now. A new case starts as a file with `command`."""
    command = frozen(f"answers/{name}.json")["command"]
    line = [sys.executable, "-m", *shlex.split(command)]
    answer = json.loads(subprocess.run(line, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    for most in (sys.maxsize, 96, 48, 24, 12):
        text = compact({"command": command, "answer": kept(answer, most)}) + "\n"
        if len(text) <= LONGEST_FILE:
            break
    (ANSWERS / f"{name}.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    for case_name in sys.argv[1:] or sys.exit(__doc__):
        rewrite(case_name)
