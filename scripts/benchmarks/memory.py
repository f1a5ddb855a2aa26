"""Peak memory as designs multiply, and on synthetic inputs that lie just within the limits."""

from collections.abc import Iterable
from datetime import date, timedelta
from itertools import chain
from typing import Any

import numpy as np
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
            _row(bench, f"`plan`, {sharing}, types: {count}", bench.wmplan("plan", spec, repeats=1))


def limits(bench: Bench) -> None:
    """Memory just within the limits"""
    for work, arguments in chain(_large_fleets(bench), _long_tables(bench)):
        _row(bench, work, bench.wmplan(*arguments, repeats=1))


def _large_fleets(bench: Bench) -> Iterable[tuple[str, list[Any]]]:
    rows = [f"T{n},{_days_ago(n // 2)},M{n % 2}" for n in range(1300)]
    keys = {"period": "day", "revenue": "1 per day", "types": _types(2)}
    spec = _spec(bench, "id,commissioned,type", rows, **keys)
    yield "`plan`, by the day, two types of 650 ends of life", ["plan", spec]

    rows = [f"T{n},{_days_ago(n % 7000)},F{n % 20_000}" for n in range(200_000)]
    spec = _spec(bench, "id,commissioned,farm", rows, parts=20, period="year")
    yield "`plan`, 200,000 turbines of 20 parts on 20,000 farms, by the year", ["plan", spec]

    spec = _spec(bench, "id,commissioned,farm", rows[:20_000], period="year")
    policies = ["--policy", "lifecycle", "--runs", 20]
    yield "`simulate`, 20 runs of 20,000 farms", ["simulate", spec, *policies]

    spec = _spec(bench, "id,commissioned,farm", rows[:10_000], period="year")
    values = ["--vary", "mobilization=1..50:1"]
    yield "`sweep plan`, 50 points of 10,000 turbines", ["sweep", "plan", spec, *values]

    rows = [f"T{n},{_days_ago(0)}" for n in range(2000)]
    spec = _spec(bench, "id,commissioned", rows, period="week", life=1500, **ONSHORE)
    yield "`plan`, 2,000 turbines with a crane, 1,500 weeks", ["plan", spec]


def _long_tables(bench: Bench) -> Iterable[tuple[str, list[Any]]]:
    moments = np.datetime64("1990-01-01T00:00") + 2 * np.arange(4_999_000)
    remark = "measured at the met mast"  # it brings the file near its limit of bytes
    rows = (
        f"{moment},{5 + n % 97 / 10},{n % 31 / 10},{remark}" for n, moment in enumerate(moments)
    )
    (bench.folder / "wind.csv").write_text(
        "\n".join(["date,wind_speed (m/s),wave_height,note", *rows])
    )
    (bench.folder / "curve.csv").write_text("wind_speed (m/s),power (kW)\n3,0\n12,2000\n25,2000")
    site = {"weather": "wind.csv", "power_curve": "curve.csv", "price": 0.06}
    yield "`check`, 5,000,000 rows of weather", ["check", bench.spec(papers_turbine(site=site))]

    parts = list(papers_turbine()["components"])
    rows = (
        f"T{n % 200_000},{parts[n % 4]},{_days_ago(200 * (n // 200_000))},failure"
        for n in range(2_000_000)
    )
    (bench.folder / "log.csv").write_text("\n".join(["turbine,component,date,kind", *rows]))
    turbines = [f"T{n},{_days_ago(6000)}" for n in range(200_000)]
    spec = _spec(bench, "id,commissioned", turbines, replacements="log.csv")
    yield "`check`, 200,000 turbines with a log of 2,000,000 rows", ["check", spec]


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
