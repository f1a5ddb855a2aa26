"""Peak memory as designs multiply, and on synthetic inputs that lie just within the limits."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from campaigns import ONSHORE
from harness import Bench, Timing, papers_turbine

MOST_MEGABYTES = 4_000
TODAY = date(2027, 1, 1)


def designs(bench: Bench) -> None:
    """Memory by the number of types, with two turbines each"""
    for sharing, more in (("alone", {}), ("with one crane", ONSHORE)):
        for count in (1, 10, 100) if bench.full else (1, 10):
            rows = [f"T{n},{_days_ago(3000 + 7 * n)},M{n // 2}" for n in range(2 * count)]
            spec = _spec(bench, "id,commissioned,type", rows, types=_types(count), **more)
            _row(bench, f"`plan`, {count} types, {sharing}", bench.wmplan("plan", spec, repeats=1))


def limits(bench: Bench) -> None:
    """Memory just within the limits"""
    for work, arguments in _at_the_limits(bench):
        _row(bench, work, bench.wmplan(*arguments, repeats=1))


def _at_the_limits(bench: Bench) -> Iterable[tuple[str, list[Any]]]:
    rows = [f"T{n},{_days_ago(n // 2)},M{n % 2}" for n in range(1300)]
    keys = {"period": "day", "revenue": "1 per day", "types": _types(2)}
    spec = _spec(bench, "id,commissioned,type", rows, **keys)
    yield "`plan`, by the day, two types of 650 ends of life", ["plan", spec]

    rows = [f"T{n},{_days_ago(n % 7000)},F{n % 20_000}" for n in range(200_000)]
    spec = _spec(bench, "id,commissioned,farm", rows, parts=20, period="year")
    yield "`plan`, 200,000 turbines of 20 parts on 20,000 farms, by the year", ["plan", spec]

    spec = _spec(bench, "id,commissioned,farm", rows[:20_000], period="year")
    policies = ["--policy", "lifecycle", "--runs", 40]
    yield "`simulate`, 40 runs of 20,000 farms", ["simulate", spec, *policies]

    spec = _spec(bench, "id,commissioned,farm", rows[:10_000], period="year")
    values = ["--vary", "mobilization=1..50:1"]
    yield "`sweep plan`, 50 points of 10,000 turbines", ["sweep", "plan", spec, *values]

    rows = [f"T{n},{_days_ago(0)}" for n in range(2000)]
    spec = _spec(bench, "id,commissioned", rows, period="week", life=1500, **ONSHORE)
    yield "`plan`, 2,000 turbines with a crane, 1,500 weeks", ["plan", spec]


def _spec(bench: Bench, header: str, rows: list[str], parts: int = 4, **more: Any) -> Any:
    (bench.folder / "register.csv").write_text("\n".join([header, *rows]))
    return bench.spec(papers_turbine(parts, turbines="register.csv", **more))


def _types(count: int) -> dict[str, Any]:
    return {f"M{number}": {"size": 1 + number / 100} for number in range(count)}


def _days_ago(days: int) -> date:
    return TODAY - timedelta(days)


def _row(bench: Bench, work: str, timing: Timing) -> None:
    if timing.megabytes > MOST_MEGABYTES:
        bench.disagreements += 1
        work += f": **over {MOST_MEGABYTES:,} MB**"
    bench.row(work, timing)
