"""The one-turbine commands."""

import sys
from functools import partial

import numpy as np
from harness import TURBINE, Bench, papers_turbine

import wmplan


def start_up(bench: Bench) -> None:
    """Start-up"""
    imports = "import numpy, typer, rich.table, yaml"
    baseline = bench.process(sys.executable, "-c", imports, repeats=7)
    bench.row(f'`python -c "{imports}"`', baseline)
    for command, most in (("nextpm", 4), ("plan", 5)):
        timing = bench.process(sys.executable, "-m", "wmplan", command, TURBINE, repeats=7)
        ratio = timing.seconds / baseline.seconds
        work = f"`{command}`, the papers' turbine"
        bench.row(work, f"{timing}: {ratio:.1f} times that", f"{most} times", ratio <= most)


def pmspic(bench: Bench) -> None:
    """PMSPIC"""
    for visit in (1, 5, 10):
        spec = wmplan.load_spec(TURBINE, settings=[f"mobilization={visit}"])
        seconds, result = bench.call(partial(wmplan.pmspic, spec))
        status = result.calendars["turbine"].certificate.status
        met = seconds < 1 and status == "optimal"
        bench.row(f"Mobilization {visit}, solve", f"{seconds:.2f} s, {status}", "1 s", met)
    timing = bench.wmplan("pmspic", TURBINE, "--set", "period=3 days")
    gap = timing.json["turbines"][0]["gap"]
    met = timing.seconds < 5 and gap <= 1e-4
    bench.row("3-day steps", f"{timing}, gap {gap:.4%}", "5 s, 0.01%", met)
    for parts in (20, 80):
        for visit in (5, 50):
            timing = bench.wmplan("pmspic", bench.spec(papers_turbine(parts, mobilization=visit)))
            gap = timing.json["turbines"][0]["gap"]
            bench.row(f"{parts} parts, mobilization {visit}", f"{timing}, gap {gap:.2%}")


def simulate(bench: Bench) -> None:
    """Simulation"""
    timing = bench.wmplan("simulate", TURBINE, "--runs", 10_000)
    bench.row("10,000 lives, five policies", timing, "10 s", timing.seconds < 10)
    many = ("simulate", TURBINE, "--policy", "lifecycle", "--runs", 100_000)
    one, two = (bench.wmplan(*many, "--jobs", jobs) for jobs in (1, 2))
    bench.row("100,000 lives of `lifecycle`, one core", one, "10 s", one.seconds < 10)
    ratio = one.seconds / two.seconds
    bench.row("The same on two", f"{two}: {ratio:.2f} times faster", "1.6 times", ratio >= 1.6)
    bench.agree("--jobs", *(each.json["policies"][0]["total_cost"]["mean"] for each in (one, two)))


def rivals(bench: Bench) -> None:
    """What the best other policy costs more than `lifecycle`, on common lives"""
    for parts, runs in ((12, 2000), (80, 200)) if bench.full else ((12, 300),):
        for visit in (0, 5, 50, 500):
            spec = bench.spec(papers_turbine(parts, mobilization=visit))
            policies = bench.wmplan("simulate", spec, "--runs", runs, "--jobs", 2, repeats=1)
            by_name = {each["name"]: each for each in policies.json["policies"]}
            ours, rival = by_name.pop("lifecycle"), next(iter(by_name.values()))
            # The two are ranked, so one of them is the cheapest, and its own excess is zero.
            lead = rival["excess"]["mean"] - ours["excess"]["mean"]
            error = rival["excess"]["standard_error"] + ours["excess"]["standard_error"]
            total = ours["total_cost"]["mean"]
            measured = f"{rival['name']}: {lead / total:+.2%} ± {error / total:.2%}"
            work = f"{parts} parts, mobilization {visit}"
            bench.row(work, measured, "above −2 standard errors", lead >= -2 * error)


def scale(bench: Bench) -> None:
    """`plan` at scale, whole process, with seasonal costs"""
    seasonal = {"mobilization": {"mean": 10, "amplitude": "40%"}, "life": "25 years"}

    def plan(turbines, parts=4, **more):
        keys = papers_turbine(parts, **seasonal, **more)
        if turbines > 1:
            keys |= _write_fleet(bench, turbines, list(keys["components"]))
        return bench.wmplan("plan", bench.spec(keys))

    tenth, whole = plan(1000), plan(10_000)
    bench.row("10,000 turbines", whole, "5 s, 1 GB", whole.seconds <= 5 and whole.megabytes <= 1000)
    ratio = whole.seconds / tenth.seconds
    bench.row("1,000 turbines", f"{tenth}: 1/{ratio:.1f} of that", "at least 1/12", ratio <= 12)
    for work, timing, most in (
        ("Weekly over 25 years", plan(1, period="week"), 3),
        ("Daily over 25 years", plan(1, period="day"), 30),
        ("80 components", plan(1, 80), 5),
    ):
        bench.row(
            work, timing, f"{most} s, 2 GB", timing.seconds <= most and timing.megabytes <= 2000
        )
    bench.row("Weekly, 100 turbines of mixed dates", plan(100, period="week"))
    types = {f"M{n}": {"mobilization": {"mean": 10 + n, "amplitude": "40%"}} for n in range(10)}
    findings = [
        {"turbine": f"T{n}", "component": "gearbox", "fails_in": "3 to 9 months"}
        for n in range(500)
    ]
    mixed = plan(10_000, types=types, findings=findings)
    met = mixed.seconds <= 7 and mixed.megabytes <= 1000
    bench.row("10,000 turbines of 10 types, 500 findings", mixed, "7 s, 1 GB", met)


def reproduce(bench: Bench) -> None:
    """`reproduce`, whole process"""
    timing = bench.wmplan("reproduce")
    cells = len(timing.json["cells"])
    bench.row(f"{cells} cells", timing, "350 cells, 45 s", cells >= 350 and timing.seconds <= 45)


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
