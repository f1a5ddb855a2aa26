"""Reading large and awkward files."""

import numpy as np
from harness import Bench, papers_turbine

import wmplan


def reading(bench: Bench) -> None:
    """Reading files"""
    _weather(bench)
    _histories(bench)
    _stray_quote(bench)


def _weather(bench: Bench) -> None:
    (bench.folder / "curve.csv").write_text("wind_speed,power (kW)\n3,0\n12,3000\n25,3000\n")
    site = {"weather": "wind.csv", "power_curve": "curve.csv", "price": 0.06}
    spec = bench.spec(papers_turbine(site=site))
    for rows in (100_000, 1_000_000):
        stamps = (np.datetime64("2000-01-01T00:00") + 10 * np.arange(rows)).astype(str)
        winds = np.random.default_rng(0).weibull(2, rows) * 9
        lines = (
            f"{stamp},{wind:.2f},{wind / 7:.2f}\n"
            for stamp, wind in zip(stamps, winds, strict=True)
        )
        (bench.folder / "wind.csv").write_text("time,wind_speed,wave_height\n" + "".join(lines))
        bench.row(f"`fit season`, {rows:,} rows of weather", bench.wmplan("fit", "season", spec))


def _histories(bench: Bench) -> None:
    random, path = np.random.default_rng(0), bench.folder / "histories.csv"
    for count in (1000, 4000):
        lines = ["turbine,days,value"]
        for number in range(count):
            signal = np.exp(np.cumsum(random.normal(random.normal(0.06, 0.005), 0.02, 60)))
            lines += [f"T{number},{10 * step},{value:.4f}" for step, value in enumerate(signal)]
        path.write_text("\n".join(lines))
        timing = bench.wmplan("fit", "degradation", path, "--threshold", 10)
        bench.row(f"`fit degradation`, {count:,} histories of 60 readings", timing)


def _stray_quote(bench: Bench) -> None:
    path = bench.folder / "lives.csv"

    def refuse() -> None:
        try:
            wmplan.fit_life(path)
        except wmplan.InputError:
            return
        raise SystemExit("a stray quote was not refused")

    for rows in (100_000, 400_000):
        path.write_text('hours,failed,note\n5,1,"open\n' + "7,1,x\n" * rows)
        bench.row(f"Refusing a stray quote in {rows:,} rows", f"{bench.call(refuse)[0]:.2f} s")
