"""Farms that share a vessel."""

from datetime import date, timedelta
from typing import Any

from harness import Bench, papers_turbine

# Scale in months, shape, and the preventive and corrective costs onshore. All are synthetic.
PARTS = [(132, 3, 250, 625), (180, 2, 90, 225), (216, 2, 120, 300), (300, 1.5, 60, 180)]
WINTER = {"closed": "November to February"}
ONSHORE = {"revenue": "25 per month", "campaign": {"cost": 150, "notice": "2 months", **WINTER}}


def farm(
    groups, visit, revenue, campaign, *, offshore=False, wears=True, farms=1
) -> dict[str, Any]:
    """`groups` holds each group's turbines, the age of all their parts and their months left."""
    components = {
        f"part{index}": {
            "lifetime": {"weibull": {"scale": scale, "shape": shape if wears else 1}},
            "preventive_cost": preventive * (1 + offshore),
            "corrective_cost": corrective * (1 + offshore),
        }
        for index, (scale, shape, preventive, corrective) in enumerate(PARTS)
    }
    states = [(age, left) for count, age, left in groups for _ in range(count)]
    return {
        "as_of": "2027-01-01",
        "life": 300,
        "discount_rate": 0.995**-12 - 1,
        "mobilization": visit,
        "revenue": {"mean": revenue, "amplitude": 0.3},
        "components": components,
        "campaign": campaign,
        "turbines": [
            {
                "id": f"T{site}-{index}",
                "farm": f"F{site}",
                "life": left,
                "ages": dict.fromkeys(components, age),
            }
            for site in range(farms)
            for index, (age, left) in enumerate(states)
        ],
    }


def at_sea(groups, **more):
    return farm(groups, 400, 150, {"cost": 1200, "notice": 3, **WINTER}, offshore=True, **more)


MIDLIFE = [(80, 60, 240)]
FARMS = {
    "A: 6 onshore": (farm([(6, 60, 240)], 20, 25, {"cost": 150, "notice": 2}), 2000),
    "B: 30 onshore, of three ages": (
        farm([(10, 0, 300), (10, 60, 240), (10, 120, 180)], 20, 25, {"cost": 100, "notice": 1}),
        500,
    ),
    "C: 30 onshore, no wear": (
        farm([(30, 60, 240)], 20, 25, {"cost": 150, "notice": 1}, wears=False),
        500,
    ),
    "D: 80 offshore, closed winters": (at_sea([(80, 0, 300)]), 300),
    "E: 80 offshore, dear winters, 8 a campaign": (
        farm(
            MIDLIFE,
            {"mean": 400, "amplitude": 0.25},
            150,
            {"cost": {"mean": 1400, "amplitude": 0.4}, "notice": 2, "capacity": 8},
            offshore=True,
        ),
        300,
    ),
    "F: 80 offshore, closed winters, 4 a campaign": (
        farm(MIDLIFE, 400, 150, {"cost": 800, "notice": 3, "capacity": 4, **WINTER}, offshore=True),
        300,
    ),
    "G: 80 offshore, closed winters, no wear": (
        farm(MIDLIFE, 300, 150, {"cost": 2000, "notice": 4, **WINTER}, offshore=True, wears=False),
        300,
    ),
}


def speed(bench: Bench) -> None:
    """Campaigns, whole process: 4 parts, 25 years, monthly"""
    timings = {}
    for work, keys in (
        ("`plan`, 100 turbines with one end of life", at_sea([(100, 0, 300)])),
        ("`plan`, 100 turbines with 100 ends", at_sea([(1, age, 300 - age) for age in range(100)])),
        ("`plan`, 20 farms of 50 turbines", at_sea([(50, 0, 300)], farms=20)),
    ):
        timings[work] = timing = bench.wmplan("plan", bench.spec(keys))
        bench.row(work, timing)
    if bench.full:
        turbines = [
            {"id": f"T{n}", "commissioned": date(2018, 6, 15) + timedelta(7 * n)} for n in range(30)
        ]
        for period in ("month", "week"):
            keys = papers_turbine(life="25 years", period=period, turbines=turbines, **ONSHORE)
            timing = bench.wmplan("plan", bench.spec(keys), repeats=1)
            bench.row(f"`plan`, 30 turbines commissioned a week apart, by the {period}", timing)
    large = bench.wmplan("plan", bench.spec(at_sea([(1000, 0, 300)])))
    ratio = large.seconds / next(iter(timings.values())).seconds
    bench.row("`plan`, 1,000 turbines in one farm", f"{large}: {ratio:.1f} times as long")
    spec = bench.spec(at_sea([(100, 0, 300)]))
    timing = bench.wmplan("simulate", spec, "--policy", "lifecycle", "--runs", 300)
    bench.row("`simulate`, 100 turbines, 300 runs of `lifecycle`", timing)


def rules(bench: Bench) -> None:
    """The campaign planner's cost, and what each tuned rule costs more on common lives"""
    for name, (keys, runs) in list(FARMS.items())[: None if bench.full else 1]:
        result = bench.wmplan(
            "simulate", bench.spec(keys), "--runs", runs, "--jobs", 2, repeats=1
        ).json
        by_name = {each["name"]: each for each in result["policies"]}
        ours = by_name.pop("lifecycle")
        total, cells, is_best = ours["total_cost"], [], True
        for rule in ("batch", "calendar", "run-to-failure", "at-once"):
            # The excesses are over the cheapest policy, whose own is zero.
            lead = by_name[rule]["excess"]["mean"] - ours["excess"]["mean"]
            error = by_name[rule]["excess"]["standard_error"] + ours["excess"]["standard_error"]
            cells.append(f"{rule} {lead / total['mean']:+.2%} ± {error / total['mean']:.2%}")
            is_best &= lead >= -2 * error
        measured = f"{total['mean']:,.0f} ± {total['standard_error']:,.0f}; {'; '.join(cells)}"
        bench.row(name, measured)
