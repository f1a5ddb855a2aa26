"""A snapshot is one command line with the figures that it answers, and why they are right.

To correct some on purpose, or to fill a new file that holds only a `command`:

    .venv/bin/python tests/released/snapshot.py NAME... --why "the reason"

It rewrites those that differ, and prints the lines that the commit's message must hold.
"""

import argparse
import json
import shlex
import subprocess
import sys
from functools import partial
from pathlib import Path

from tolerances import DIGITS, tolerance

FOLDER = Path(__file__).parent / "snapshots"
ROOT = FOLDER.parents[2]
WORDING = (
    "warnings",
    "doubts",
    "file",
    "why",
)  # keys that hold sentences and paths, and no figures
LONGEST_FILE = 30_000
TRIMMED = "trimmed from"  # stands last in a shortened list, with the list's whole length
WIDTH = 100


def names():
    return sorted(path.stem for path in FOLDER.glob("*.json"))


def read(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def differences(snapshot, answer):
    """List where an answer departs from the snapshot. It may have more keys."""
    return list(_differences(snapshot["answer"], answer, (), (snapshot["answer"],)))


def _differences(old, new, path, owners):
    """`owners` are the snapshot's records on the way to `old`, the outermost first."""
    place = ".".join(map(str, path))
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from _differences(value, new[key], (*path, key), (*owners, old))
            else:
                yield f"{place}.{key} is gone"
    elif isinstance(old, list) and isinstance(new, list):
        length = len(old)
        if old and isinstance(old[-1], dict) and TRIMMED in old[-1]:
            length = old[-1][TRIMMED]
            old = old[:-1]
        if len(new) != length:
            yield f"{place} had {length} items, and has {len(new)}"
        for index, (old_item, new_item) in enumerate(zip(old, new, strict=False)):
            yield from _differences(old_item, new_item, (*path, index), owners)
    elif type(old) is float and type(new) in (int, float):
        allowed = tolerance(old, path, owners)
        if not abs(new - old) <= allowed:
            yield f"{place} was {old!r} ± {allowed:.1g}, and is {new!r}"
    elif new != old or isinstance(old, bool) != isinstance(new, bool):
        yield f"{place} was {old!r}, and is {new!r}"


def _kept(value, most):
    """Return what is stored of an answer: its figures, and the first `most` items of a list."""
    if isinstance(value, dict):
        return {key: _kept(item, most) for key, item in value.items() if key not in WORDING}
    if isinstance(value, list):
        mark = [{TRIMMED: len(value)}] if len(value) > most else []
        return [_kept(item, most) for item in value[:most]] + mark
    return float(f"{value:.{DIGITS}g}") if isinstance(value, float) else value


def _compact(value, indent=""):
    """Return JSON with a line for each record, so that a diff shows which one changed."""
    text = partial(json.dumps, ensure_ascii=False)
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    is_flat = not any(isinstance(item, dict | list) for item in items)
    if is_flat or len(text(value)) <= (3 if isinstance(value, dict) else 1) * WIDTH:
        return text(value)
    inner = indent + " "
    if isinstance(value, list):
        lines, ends = [_compact(item, inner) for item in value], "[]"
    else:
        lines, ends = [f"{text(key)}: {_compact(item, inner)}" for key, item in value.items()], "{}"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{ends[1]}"


def rewrite(name, why):
    """Store what the snapshot's command answers now, if that differs. Return the differences."""
    snapshot = read(name)
    line = [sys.executable, "-m", *shlex.split(snapshot["command"]), "--quiet"]
    answer = json.loads(subprocess.run(line, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    changes = differences(snapshot, answer) if "answer" in snapshot else ["new"]
    if not changes:
        return []
    for most in (sys.maxsize, 96, 48, 24, 12):
        text = _compact({"command": snapshot["command"], "why": why, "answer": _kept(answer, most)})
        if len(text) < LONGEST_FILE:
            break
    (FOLDER / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    return changes


def main():
    parser = argparse.ArgumentParser(description="Rewrite snapshots, for a stated reason.")
    parser.add_argument("names", nargs="+", choices=names(), metavar="NAME")
    parser.add_argument("--why", required=True, help="why the new figures are the right ones")
    arguments = parser.parse_args()
    for name in arguments.names:
        if changes := rewrite(name, arguments.why):
            more = f", and {len(changes) - 1} more" if len(changes) > 1 else ""
            print(f"- {name}: {changes[0]}{more}")
    print(f"\n{arguments.why}")


if __name__ == "__main__":
    main()
