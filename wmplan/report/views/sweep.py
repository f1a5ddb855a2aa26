"""The report of `sweep`: the headline figures of each point, in one table."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from wmplan.api.sweep import Sweep
from wmplan.domain.estimate import Estimate
from wmplan.report import wording
from wmplan.report.model import Plot, Record, Report, Series, TextTable


def _each(entries: str, *keys: str) -> Callable[[Record], list[Record]]:
    return lambda data: [{key: entry[key] for key in keys} for entry in data[entries]]


def _plan(data: Record) -> list[Record]:
    first = data["turbines"][0] if data["turbines"] else {}
    visit = {key: first.get(key) for key in ("id", "period", "date", "components")}
    return [visit | {key: data[key] for key in ("expected_cost", "saving")}]


def _pmspic(data: Record) -> list[Record]:
    return [
        {
            "id": each["id"],
            "period": each["visits"][0]["period"] if each["visits"] else None,
            "visits": len(each["visits"]),
            **{key: each[key] for key in ("total_cost", "gap")},
        }
        for each in data["turbines"]
    ]


def _periodic(data: Record) -> list[Record]:
    def youngest(policy: Record) -> int | None:
        ages = [age for part in policy["components"] for age in part["critical_ages"]]
        return min(ages, default=None) if policy["policy"] != "block" else None

    return [
        {key: each[key] for key in ("policy", "years", "cost_per_year", "gap")}
        | {"critical_age": youngest(each)}
        | ({"type": each["type"]} if each["type"] else {})
        for each in data["policies"]
    ]


def _farm_plan(data: Record) -> list[Record]:
    counts = {"stops": len(data["crew"]), "work_orders": len(data["work"])}
    return [counts | {key: data[key] for key in ("total_cost", "gap", "profit")}]


# For each command: its rows, the key that tells them apart, and the figures to draw.
_HEADLINES: dict[str, tuple[Callable[[Record], list[Record]], str, tuple[str, ...]]] = {
    "plan": (_plan, "", ("period", "expected_cost")),
    "nextpm": (
        _each("turbines", "id", "period", "date", "components", "cost_per_period"),
        "id",
        ("period", "cost_per_period"),
    ),
    "pmspic": (_pmspic, "id", ("period", "total_cost")),
    "simulate": (
        _each("policies", "name", "total_cost", "saving", "failures"),
        "name",
        ("total_cost",),
    ),
    "periodic": (_periodic, "policy", ("cost_per_year", "critical_age")),
    "farm plan": (_farm_plan, "", ("total_cost", "stops")),
    "farm simulate": (
        _each("policies", "name", "net_profit", "failures", "batch_size"),
        "name",
        ("net_profit", "batch_size"),
    ),
}
_TITLES = {"id": "Turbine", "name": "Policy", "period": "Next visit (period)"}


def sweep_report(sweep: Sweep) -> Report:
    command, spec, points, results = sweep.command, sweep.spec, sweep.points, sweep.results
    headline, group, drawn = _HEADLINES[command]
    rows = [
        (point, row)
        for point, result in zip(points, results, strict=True)
        for row in ([{"error": result["error"]}] if "error" in result else headline(result))
    ]
    columns = list(dict.fromkeys(key for _, row in rows for key in row))
    shown = [key for key in columns if key != "date" and (key != "id" or len(spec.turbines) > 1)]
    keys, short = list(points[0]), [_short(key, list(points[0])) for key in points[0]]
    records = [_typed(point, columns) | wording.flat(row) for point, row in rows]
    return Report(
        command="sweep",
        title=wording.heading(spec, f"{command} over {wording.counted(len(points), 'point')}"),
        decision=_decision(rows, drawn[0], short),
        tables=[
            TextTable(
                [*(f">{name}" for name in short), *(_heading(key, rows) for key in shown)],
                [
                    [*point.values(), *(_cell(key, row.get(key, "")) for key in shown)]
                    for point, row in rows
                ],
                most_rows=500,
            )
        ],
        notes=["For a fleet, the visit is the most urgent one."]
        * (command == "plan" and len(spec.turbines) > 1),
        data={
            "swept": command,
            "keys": keys,
            "rows": records,
            "points": [
                {"values": _typed(point, []), "result": result}
                for point, result in zip(points, results, strict=True)
            ],
        },
        records=records,
        warnings=sweep.warnings,
        exit_code=3 if all("error" in result for result in results) else 0,
        spec=spec,
        charts=[plot for figure in drawn if (plot := _plot(rows, figure, group, short)).series],
    )


def _number(text: str) -> float | None:
    match = re.match(r"-?\d+(\.\d+)?(e-?\d+)?(?![-\d])", text)
    return float(match[0]) if match else None


def _typed(point: dict[str, str], taken: list[str]) -> Record:
    """Plain numbers become numbers. A key such as `period` must not hide the result's own."""
    return {
        f"spec.{key}" if key in taken else key: float(text)
        if re.fullmatch(r"-?\d+(\.\d+)?", text)
        else text
        for key, text in point.items()
    }


def _short(key: str, keys: list[str]) -> str:
    last = key.rpartition(".")[2]
    return last if sum(each.endswith(last) for each in keys) == 1 else key.replace(".", " ")


def _mean(value: Any) -> Any:
    return value["mean"] if isinstance(value, dict) else value


def _title(key: str) -> str:
    return _TITLES.get(key, key.replace("_", " ").capitalize())


def _heading(key: str, rows: list[tuple[dict[str, str], Record]]) -> str:
    is_text = any(isinstance(row.get(key), str | list) for _, row in rows)
    return ("" if is_text else ">") + _title(key)


def _cell(key: str, value: Any) -> str:
    if value is None:
        return "never" if key == "period" else ""
    if isinstance(value, dict):
        return wording.estimate(Estimate(value["mean"], value["standard_error"]))
    if isinstance(value, float):
        return wording.percent(value, 2) if key == "gap" else wording.number(value, 5)
    return ", ".join(value) if isinstance(value, list) else str(value)


def _decision(
    rows: list[tuple[dict[str, str], Record]], figure: str, short: list[str]
) -> list[str]:
    values = [_mean(row[figure]) for _, row in rows if row.get(figure) is not None]
    if not values:
        return []
    ends = " to ".join(dict.fromkeys(_cell(figure, end) for end in (min(values), max(values))))
    never = figure == "period" and len(values) < len(rows)
    return [f"{_title(figure)}, over {wording.joined(short)}: {ends}{', or never' * never}."]


def _plot(
    rows: list[tuple[dict[str, str], Record]], figure: str, group: str, short: list[str]
) -> Plot:
    """Against the first key, with a line for each value of the others. "Never" leaves a gap."""
    firsts = list(dict.fromkeys(next(iter(point.values())) for point, _ in rows))
    numbers = [_number(text) for text in firsts]
    is_numeric = None not in numbers and len({re.sub(r"[\d.]", "", text) for text in firsts}) == 1
    position = dict(zip(firsts, numbers if is_numeric else range(len(firsts)), strict=True))
    lines = defaultdict(list)
    for point, row in rows:
        first, *others = point.values()
        names = [f"{name} {value}" for name, value in zip(short[1:], others, strict=True)]
        value = _mean(row.get(figure))
        label = ", ".join(filter(None, [row.get("type"), row.get(group), *names])) or _title(figure)
        lines[label].append((position[first], float("nan") if value is None else value))
    series = [
        Series(label, [x for x, _ in line], [y for _, y in line])
        for label, line in list(lines.items())[:50]
        if any(y == y for _, y in line)
    ]
    ticks = {} if is_numeric else dict(enumerate(firsts))
    return Plot(f"{_title(figure)} against {short[0]}", short[0], _title(figure), series, ticks)
