"""The one-turbine commands."""

import sys
from functools import partial

import numpy as np
from harness import TURBINE, Bench, papers_turbine

import wmplan


def speed(bench: Bench) -> None:
    """Speed, whole process"""
    imports = "import numpy, typer, rich.table, yaml"
    baseline = bench.process(sys.executable, "-c", imports, repeats=9)
    bench.row(f'The baseline: `python -c "{imports}"`', baseline)

    def row(work, timing):
        bench.row(work, f"{timing}: {timing.seconds / baseline.seconds:.1f} times the baseline")

    def plan(turbines, parts=4, **more):
        seasonal = {"mobilization": {"mean": 10, "amplitude": "40%"}, "life": "25 years"}
        keys = papers_turbine(parts, **seasonal, **more)
        if turbines > 1:
            keys |= _write_fleet(bench, turbines, list(keys["components"]))
        return bench.wmplan("plan", bench.spec(keys))

    for command in ("nextpm", "plan"):
        timing = bench.process(sys.executable, "-m", "wmplan", command, TURBINE, repeats=7)
        row(f"`{command}`, the papers' turbine", timing)
    row("`plan`, 24 turbines of mixed dates", plan(24))
    row("`plan`, 100 turbines of mixed dates, weekly", plan(100, period="week"))
    row("`plan`, 10,000 turbines", plan(10_000))
    types = {f"M{n}": {"mobilization": {"mean": 10 + n, "amplitude": "40%"}} for n in range(10)}
    findings = [
        {"turbine": f"T{n}", "component": "gearbox", "fails_in": "3 to 9 months"}
        for n in range(500)
    ]
    row("The same, of 10 types and with 500 findings", plan(10_000, types=types, findings=findings))
    row("`plan`, one turbine, daily", plan(1, period="day"))
    row("`plan`, one turbine of 80 components", plan(1, 80))
    row("`simulate`, 10,000 lives of five policies", bench.wmplan("simulate", TURBINE))
    many = ("simulate", TURBINE, "--policy", "lifecycle", "--runs", 100_000)
    one, two = (bench.wmplan(*many, "--jobs", jobs) for jobs in (1, 2))
    row("`simulate`, 100,000 lives of `lifecycle`, one core", one)
    row("The same on two", two)
    bench.agree("--jobs", *(each.json["policies"][0]["total_cost"]["mean"] for each in (one, two)))
    timing = bench.wmplan("reproduce", repeats=1)
    row(f"`reproduce`, {len(timing.json['cells'])} cells", timing)


def pmspic(bench: Bench) -> None:
    """PMSPIC"""
    for visit in (1, 5, 10):
        spec = wmplan.load_spec(TURBINE, settings=[f"mobilization={visit}"])
        seconds, result = bench.call(partial(wmplan.pmspic, spec))
        status = result.calendars["turbine"].certificate.status
        bench.row(f"Mobilization {visit}, solve", f"{seconds:.2f} s, {status}")
    timing = bench.wmplan("pmspic", TURBINE, "--set", "period=3 days")
    gap = timing.json["turbines"][0]["gap"]
    bench.row("3-day steps", f"{timing}, gap {gap:.4%}")
    for parts in (20, 80):
        for visit in (5, 50):
            timing = bench.wmplan("pmspic", bench.spec(papers_turbine(parts, mobilization=visit)))
            gap = timing.json["turbines"][0]["gap"]
            bench.row(f"{parts} parts, mobilization {visit}", f"{timing}, gap {gap:.2%}")


def other_policies(bench: Bench) -> None:
    """What the best other policy costs more than `lifecycle`, on common lives"""
    for parts, runs in ((12, 2000), (80, 200)) if bench.full else ((12, 300),):
        for visit in (0, 5, 50, 500):
            spec = bench.spec(papers_turbine(parts, mobilization=visit))
            policies = bench.wmplan("simulate", spec, "--runs", runs, "--jobs", 2, repeats=1)
            by_name = {each["name"]: each for each in policies.json["policies"]}
            ours, other = by_name.pop("lifecycle"), next(iter(by_name.values()))
            # The two are ranked, so one of them is the cheapest, and its own excess is zero.
            lead = other["excess"]["mean"] - ours["excess"]["mean"]
            error = other["excess"]["standard_error"] + ours["excess"]["standard_error"]
            total = ours["total_cost"]["mean"]
            measured = f"{other['name']}: {lead / total:+.2%} ± {error / total:.2%}"
            work = f"{parts} parts, mobilization {visit}"
            bench.row(work, measured)


def _write_fleet(bench: Bench, turbines: int, parts: list[str]) -> dict[str, str]:
    """Synthetic: commissioned over 24 years, with most parts replaced once since."""
    random, today = np.random.default_rng(0), np.datetime64("2027-01-01")
    register, log = ["id,commissioned,model"], ["turbine,component,date"]
    for number, age in enumerate(random.integers(1, 24 * 365, turbines)):
        register.append(f"T{number},{today - age},M{number % 10}")
        log += [f"T{number},{part},{today - random.integers(min(age, 2500))}" for part in parts]
    (bench.folder / "register.csv").write_text("\n".join(register))
    (bench.folder / "log.csv").write_text("\n".join(log))
    return {"turbines": "register.csv", "replacements": "log.csv"}
