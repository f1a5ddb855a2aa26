"""Every schedule of a tiny spec, priced from the manual's definitions and the spec's own keys."""

import math
from collections import ChainMap
from functools import cache
from itertools import pairwise, product


def every_schedule(content):
    """Yields each feasible schedule's lateness, part by part, and its cost.

    The spec must be monthly from a January. Periods count from 1, and `horizon + 1` is deferred.
    """
    crew, farms, parts = content["crew"], content["farms"], content["components"]
    periods = range(1, crew["horizon"] + 1)
    deferred = crew["horizon"] + 1

    def monthly(values, period):
        return values[(period - 1) % 12]

    def turbine_outcome(turbine, work):
        farm, failed = farms[turbine["farm"]], turbine["failed"]

        def failed_by(name, period):
            weibull, age = parts[name]["lifetime"]["weibull"], turbine["ages"][name]
            scale, shape = weibull["scale"], weibull["shape"]
            return 1 - math.exp((age / scale) ** shape - ((age + period) / scale) ** shape)

        load = min(crew["capacity"], sum(each["farm"] == turbine["farm"] for each in fleet))
        later_visit = min(content["mobilization"]) + farm["visit_cost"] / load
        later_visit += min(monthly(farm["revenue"], period) for period in periods)
        cost, lateness = 0, dict.fromkeys(parts, 0)
        for name, period in work.items():
            each = parts[name]
            if name in failed:
                cost += each["corrective_cost"] + (period == deferred) * later_visit / len(failed)
                continue
            weibull = each["lifetime"]["weibull"]
            mean = weibull["scale"] * math.gamma(1 + 1 / weibull["shape"])

            def rate(end, name=name, each=each):
                alive = [1 - failed_by(name, step) for step in range(end + 1)]
                life = turbine["ages"][name] + sum((a + b) / 2 for a, b in pairwise(alive))
                return (
                    each["preventive_cost"] * alive[-1] + each["corrective_cost"] * (1 - alive[-1])
                ) / life

            if period == deferred:
                cost += mean * min(map(rate, range(deferred, deferred + math.ceil(2 * mean))))
                cost += later_visit * 2 / (len(parts) + 1)
            else:
                cost += mean * rate(period)
            for late in range(2, period + 1):
                if 1 - failed_by(name, late - 1) < crew["min_reliability"]:
                    cost += crew.get("late_cost", 0)
                    lateness[name] += 1
        for period in periods:
            is_down = any(work[name] >= period for name in failed)
            if period in work.values():
                cost += monthly(content["mobilization"], period)
            if is_down or period in work.values():
                cost += monthly(farm["revenue"], period)
            if not is_down:
                safe = math.prod(
                    1 - failed_by(name, period) + failed_by(name, period - 1)
                    for name in parts
                    if name not in failed and work[name] >= period
                )
                cost += crew["turbine_failure_cost"] * (1 - safe)
        return {(turbine["id"], name): late for name, late in lateness.items()}, cost

    @cache
    def outcome(index, work):
        return turbine_outcome(fleet[index], dict(zip(parts, work, strict=True)))

    fleet = content["turbines"]
    for route in product([None, *farms], repeat=len(periods)):
        stops = [(period, farm) for period, farm in zip(periods, route, strict=True) if farm]
        if any(period in farms[farm]["closed"] for period, farm in stops) or any(
            arrives - leaves <= (0 if origin == goal else crew["travel"][origin][goal])
            for (leaves, origin), (arrives, goal) in pairwise([(0, crew["at"]), *stops])
        ):
            continue
        days = [[period for period, farm in stops if farm == each["farm"]] for each in fleet]
        for works in product(*(product([*own, deferred], repeat=len(parts)) for own in days)):
            if all(sum(day in work for work in works) <= crew["capacity"] for day in periods):
                lateness, costs = zip(*map(outcome, range(len(fleet)), works), strict=True)
                yield (
                    ChainMap(*lateness),
                    sum(costs) + sum(farms[farm]["visit_cost"] for _, farm in stops),
                )
