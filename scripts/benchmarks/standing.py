"""Standing policies."""

import subprocess
import sys
from functools import partial

from harness import Bench

import wmplan

# Preventive cost, corrective cost, scale in months and shape, from the thesis' Tables 2 to 4 and 6.
CHEAP, DEAR, SHORT = (5, 15, 12, 2), (5, 45, 12, 2), (5, 35, 8, 2)
QUADRUPLE = [(5, 15, 12, 3), (5, 25, 24, 3), (5, 25, 24, 2), (5, 45, 36, 2)]
RELIFE = """
from relife.lifetime_models import Weibull
from relife.policies import AgeReplacementPolicy
print(AgeReplacementPolicy(Weibull(3, 1 / 80)).compute_optimal_ar(cf=207, cp=51.75))
"""


def keys(parts, swing, mobilization=5):
    def cosine(mean):
        return {"mean": mean, "amplitude": swing, "peak": "January"}

    components = {
        f"part{number}": {
            "lifetime": {"weibull": {"scale": f"{scale} months", "shape": shape}},
            "preventive_cost": cosine(preventive),
            "corrective_cost": cosine(corrective),
        }
        for number, (preventive, corrective, scale, shape) in enumerate(parts, start=1)
    }
    costs = {"mobilization": mobilization, "waiting_cost": cosine(4)}
    return {"as_of": "2027-01-01", "life": "25 years", **costs, "components": components}


def solve(bench: Bench, content, repeats=3, **options):
    spec = wmplan.load_spec(bench.spec(content))
    seconds, result = bench.call(partial(wmplan.periodic, spec, **options), repeats)
    return seconds, result.policies[0].certificate


def periodic(bench: Bench) -> None:
    """Standing policies, solve time"""
    scale, years = (36, 3) if bench.full else (12, 1)
    one = keys([(10, 50, scale, 2)], 0.2, mobilization=0)
    for policy in ("age", "block", "modified-block"):
        ours, proof = solve(bench, one, 5, policy=policy, years=years)
        theirs, other = solve(
            bench, one, 1, policy=policy, years=years, solver="scip", time_limit=300
        )
        bench.agree(policy, proof.cost, other.cost)
        measured = f"{ours * 1000:.1f} ms; OR-Tools {theirs:.2f} s: {theirs / ours:,.0f} times"
        work = f"One part, {policy}, scale {scale} months"
        bench.row(work, measured)

    pairs = [(CHEAP, CHEAP), (DEAR, DEAR), (CHEAP, DEAR), (CHEAP, SHORT)]
    thesis = {"setup_rule": "per-failure"}
    cells = [
        solve(bench, keys(pair, swing / 10), 1, policy=policy, delay=delay, **thesis)
        for pair in pairs
        for swing in range(0, 6, 1 if bench.full else 5)
        for policy in ("age", "block")
        for delay in (False, True)
    ]
    fours = [
        solve(bench, keys(QUADRUPLE, swing / 10), 1, policy=policy, years=3, **thesis)
        for swing in range(0, 6, 1 if bench.full else 9)
        for policy in ("age", "block")
    ]
    for work, results in (("Two parts", cells), ("Four parts", fours)):
        slowest = max(seconds for seconds, _ in results)
        proved = sum(proof.status == "optimal" for _, proof in results)
        measured = f"{slowest:.2f} s; {proved} proved"
        bench.row(f"{work}, the slowest of {len(results)} cells", measured)

    many = [
        (preventive, corrective, scale * (0.7 + 0.7 * (index * 0.618 % 1)), shape)
        for index, (preventive, corrective, scale, shape) in enumerate(QUADRUPLE * 12)
    ]
    for rule in ("once", "per-failure"):
        seconds, proof = solve(bench, keys(many, 0.3), policy="block", years=3, setup_rule=rule)
        bench.row(f"48 parts, block, `{rule}`", f"{seconds:.2f} s, gap {proof.gap:.2%}")


def relife(bench: Bench) -> None:
    """Beside ReLife, whole process"""
    python = bench.folder / "relife" / "bin" / "python"
    subprocess.run([sys.executable, "-m", "venv", python.parent.parent], check=True)
    subprocess.run(
        [python, "-m", "pip", "install", "--quiet", "relife==3.0.0"],
        check=True,
        capture_output=True,
    )
    theirs = bench.process(python, "-c", RELIFE, repeats=7)
    spec = bench.spec(keys([(46.75, 202, 80, 3)], 0))
    ours = bench.wmplan("periodic", spec, "--policy", "age", repeats=7)
    age = ours.json["components"][0]["critical_ages"][0]
    bench.agree("The age, to a month", age, float(theirs.output), tolerance=1 / age)
    ratio = ours.seconds / theirs.seconds
    bench.row("ReLife 3.0.0, age replacement", theirs)
    bench.row("`periodic --policy age`", f"{ours}: {ratio:.2f} of that")
