"""Seeded, synthetic farms of the size and cost structure of Bakir, Yildirim and Ursavas.

Their Tables 2 and 3 imply the costs of parts and turbine visits, and suggest the mean life, the
revenue and the farm visit. The signals, the failure cost, the lateness and the travel are invented.
"""

import argparse
import csv
import io
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import yaml

from wmplan.files import new_file

_AS_OF, _PERIOD = date(2027, 1, 1), timedelta(days=2)
_THRESHOLD, _INTERCEPT_SD, _DRIFT, _DRIFT_SD, _NOISE = 20, 0.1, 0.024, 0.005, 0.027
_NAMES = ("gearbox", "rotor", "generator", "bearing")
_LONGEST_LIFE, _READ_EVERY = 500, 8  # periods
_FAILED_SHARE, _CLOSED_SHARE = 0.01, 0.05


def write_farms(
    folder: Path,
    *,
    turbines: int = 300,
    farms: int = 3,
    parts: int = 4,
    horizon: int = 100,
    seed: int = 0,
) -> Path:
    """Write a spec with its register, log and signals, and return the spec's path."""
    random = np.random.default_rng(seed)
    names = [*_NAMES, *(f"part{number}" for number in range(5, parts + 1))][:parts]
    register: list[list[object]] = [["id", "farm", "failed"]]
    log: list[list[object]] = [["turbine", "component", "date"]]
    signals: list[list[object]] = [["turbine", "component", "date", "value"]]
    for index in range(turbines):
        id = f"T{index + 1:03}"
        failed = [name for name in names if random.random() < _FAILED_SHARE]
        register.append([id, f"farm{index * farms // turbines + 1}", ";".join(failed)])
        for name in names:
            growth = random.normal(random.normal(_DRIFT, _DRIFT_SD), _NOISE, _LONGEST_LIFE)
            levels = random.normal(0, _INTERCEPT_SD) + np.append(0, np.cumsum(growth))
            life = np.append(levels >= np.log(_THRESHOLD), True).argmax()
            age = int(random.integers(life))
            log.append([id, name, _AS_OF - age * _PERIOD])
            for ago in range(age // _READ_EVERY * _READ_EVERY, -1, -_READ_EVERY):
                signals.append(
                    [id, name, _AS_OF - ago * _PERIOD, f"{np.exp(levels[age - ago]):.4f}"]
                )

    folder.mkdir(parents=True, exist_ok=True)
    for file, rows in (("register", register), ("replacements", log), ("signals", signals)):
        stream = io.StringIO()
        csv.writer(stream, lineterminator="\n").writerows(rows)
        new_file(folder / f"{file}.csv").write(stream.getvalue().encode())
    closed = [
        (np.flatnonzero(random.random(horizon) < _CLOSED_SHARE) + 1).tolist() for _ in range(farms)
    ]
    keys = {
        "name": "Synthetic farms",
        "currency": "$",
        "period": "2 days",
        "as_of": _AS_OF,
        "commissioned": date(2020, 1, 1),
        "life": "25 years",
        "mobilization": 3500,
        "components": {name: _component() for name in names},
        "turbines": "register.csv",
        "replacements": "replacements.csv",
        "signals": "signals.csv",
        "farms": {
            f"farm{number}": {"visit_cost": 10_000, "revenue": "540 per day", "closed": periods}
            for number, periods in enumerate(closed, start=1)
        },
        "crew": {
            "horizon": f"{2 * horizon} days",
            "capacity": "15 per day",
            "travel": "2 days",
            "at": "farm1",
            "turbine_failure_cost": 10_000,
            "min_reliability": 0.9,
            "late_cost": "500 per day",
        },
    }
    text = yaml.safe_dump(keys, sort_keys=False, default_flow_style=None)
    heading = f"# Synthetic, from seed {seed}. Nothing here is measured."
    new_file(folder / "spec.yaml").write(f"{heading}\n{text}".encode())
    return folder / "spec.yaml"


def _component() -> dict[str, object]:
    degradation = {
        "model": "exponential",
        "threshold": _THRESHOLD,
        "intercept": {"mean": 0, "sd": _INTERCEPT_SD},
        "drift": {"mean": _DRIFT, "sd": _DRIFT_SD},
        "noise": _NOISE,
        "per": "2 days",
    }
    return {"preventive_cost": 8000, "corrective_cost": 12_000, "degradation": degradation}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        "python -m wmplan.papers.synthetic", description="Write synthetic farms."
    )
    parser.add_argument("folder", type=Path, help="a new or empty folder")
    for option, default in (write_farms.__kwdefaults__ or {}).items():
        parser.add_argument(f"--{option}", type=int, default=default, help=f"default {default}")
    arguments = parser.parse_args()
    if any(arguments.folder.glob("*")):
        parser.error(f"{arguments.folder} is not empty; name a new folder")
    print(write_farms(**vars(arguments)))
