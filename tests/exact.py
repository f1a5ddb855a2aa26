"""One turbine by dynamic programming over all ages of all parts, from the manual's definitions.

It reads a spec's own keys, with durations in periods and an `as_of` on a 1 January.
"""

import math
from itertools import product

import numpy as np

from wmplan.domain.cohort import NO_FORECAST, State
from wmplan.domain.problem import NEVER

PER_YEAR = {"month": 12, "quarter": 4, "6 months": 2}


class World:
    """Along a part's axis after period t, index i < t is age i, t the original, t + 1 a failed
    one."""

    def __init__(self, content):
        self.content, self.parts = content, list(content["components"].values())
        self.names, self.year = (
            list(content["components"]),
            PER_YEAR[content.get("period", "month")],
        )
        self.discount = (1 + float(content.get("discount_rate", 0))) ** (-1 / self.year)
        self.may_stand = "revenue" in content
        self.found = {each["component"]: each["fails_in"] for each in content.get("findings", [])}
        self.booked = {
            name: (int(each["date"][:4]) - 2027) * 12 + int(each["date"][5:7])
            for each in content.get("booked", [])
            for name in each["components"]
        }

    def at(self, value, period):
        if not isinstance(value, list):
            return value
        return np.reshape(value, (self.year, -1))[(period - 1) % self.year].mean()

    def chance_of_failing(self, part, index, now):
        """In period `now + 1`."""
        weibull, name = self.parts[part]["lifetime"]["weibull"], self.names[part]
        age = self.ages(part, index, now)
        log_survives = (age / weibull["scale"]) ** weibull["shape"] - (
            (age + 1) / weibull["scale"]
        ) ** weibull["shape"]
        if name in self.found:
            soonest, latest = map(float, self.found[name].split(" to "))
            shape = math.log(math.log(0.05) / math.log(0.95)) / math.log(latest / soonest)
            own = math.log(0.05) * (((now + 1) / latest) ** shape - (now / latest) ** shape)
            log_survives = np.where(index == now, own, log_survives)
        return np.where(index == now + 1, 1, -np.expm1(log_survives))

    def ages(self, part, index, now):
        return np.where(index == now, self.parts[part].get("age", 0) + now, index)

    def state(self, index, now, ages, failed):
        original, forecast, booked = index == now, [], []
        for name in self.names:
            found = [each for each in self.names if each in self.found]
            forecast.append(found.index(name) if name in found else NO_FORECAST)
            booked.append(self.booked[name] if self.booked.get(name, 0) > now else NEVER)
        return State(
            life=np.arange(len(ages)),
            ends=np.full(len(ages), self.content["life"]),
            ages=ages,
            failed_in=np.where(failed, now, NEVER),
            booked=np.where(original, booked, NEVER),
            forecast=np.where(original, forecast, NO_FORECAST),
            warned=np.full(ages.shape, NEVER),
            repair_in=np.full(len(ages), NEVER),
        )


def exact_cost(content, policy=None):
    """The expected cost of the remaining life: at best, under a policy, or for "run to failure"."""
    world, last = World(content), content["life"]
    failed_now = content.get("turbines", [{}])[0].get("failed", [])
    count, extra = len(world.parts), 1 + (world.may_stand or bool(failed_now))
    subsets = np.array(list(product([False, True], repeat=count)))
    value = np.zeros((last + extra,) * count)
    for now in range(last - 1, -1, -1):
        index = np.indices((now + extra,) * count).reshape(count, -1).T
        ages = np.column_stack([world.ages(part, index[:, part], now) for part in range(count)])
        fails = np.column_stack(
            [world.chance_of_failing(part, index[:, part], now) for part in range(count)]
        )
        was_down = (index == now + 1).any(axis=1)
        expected = was_down * world.at(content.get("revenue", 0), now + 1)
        planned = None
        if hasattr(policy, "next_visit"):
            periods, planned = policy.next_visit(
                now, world.state(index, now, ages, index == now + 1)
            )
            is_due = periods == now + 1
        for failed in subsets:
            chance = np.where(failed, fails, 1 - fails).prod(axis=1)
            broken = np.broadcast_to(failed, ages.shape)

            def cost(parts, broken=broken, index=index, ages=ages, now=now, value=value):
                return (
                    _period_cost(world, now, index, ages, broken, parts)
                    + value[tuple(np.where(parts, 0, np.where(broken, now + 2, index + 1)).T)]
                )

            booked = (index == now) & [world.booked.get(name) == now + 1 for name in world.names]
            if planned is not None:
                parts, asked = np.zeros_like(broken), (is_due | failed.any()) & (chance > 0)
                if asked.any():
                    state = world.state(index, now, ages + 1, broken)[asked]
                    parts[asked] = policy.scope(now + 1, state, (planned & is_due[:, None])[asked])
                outcome = cost(parts | (broken & (not world.may_stand)))
            else:
                is_held = (index == now) & [
                    world.booked.get(name, 0) > now + 1 for name in world.names
                ]
                choices = subsets[:1] if policy == "run to failure" else subsets
                options = [cost(broken | booked | (each & ~is_held)) for each in choices]
                if world.may_stand and failed.any():
                    options.append(cost(np.zeros_like(broken)))
                outcome = np.min(options, axis=0)
            expected = expected + chance * outcome
        value = world.discount * expected.reshape((now + extra,) * count)
    return float(value[tuple(int(name in failed_now) for name in world.names)])


def _period_cost(world, now, index, ages, broken, parts):
    content, period = world.content, now + 1
    preventive = [world.at(each["preventive_cost"], period) for each in world.parts]
    preventive = preventive + (ages + 1) * [each.get("value_loss", 0) for each in world.parts]
    corrective = [world.at(each["corrective_cost"], period) for each in world.parts]
    mobilization = content["mobilization"]
    if broken.any():
        mobilization = content.get("corrective_mobilization", mobilization)
    paid = (parts * np.where(broken, corrective, preventive)).sum(axis=1)
    return paid + parts.any(axis=1) * world.at(mobilization, period)


def random_turbine(seed, *, quarters=None):
    """Two parts by the month or three by the quarter, with ages, seasons, a dearer corrective
    mobilization, discounting, and in a third of the cases a finding."""
    random = np.random.default_rng(seed)
    count = 2 + seed % 2
    life = quarters or int(random.integers(*{2: (60, 120), 3: (20, 32)}[count]))
    parts = {}
    for name in "abc"[:count]:
        scale, preventive = life * random.uniform(0.2, 0.7), random.uniform(15, 80)
        parts[name] = {
            "lifetime": {"weibull": {"scale": scale, "shape": random.uniform(1.5, 4)}},
            "preventive_cost": preventive,
            "corrective_cost": preventive * random.uniform(2, 5),
            "age": int(scale * random.uniform(0, 0.8)),
            "value_loss": random.choice([0, 0.2]).item(),
        }
    season = 1 + random.uniform(0, 0.5) * np.cos(np.arange(12) * np.pi / 6)
    visit = random.choice([5, 20, 50, 120]) * season
    content = {
        "as_of": "2027-01-01",
        "period": "month" if count == 2 and not quarters else "quarter",
        "life": life,
        "discount_rate": random.choice([0, 0.06]).item(),
        "mobilization": visit.tolist(),
        "corrective_mobilization": (visit * random.uniform(1, 2)).tolist(),
        "components": parts,
    }
    if seed % 3 == 0:
        soonest = int(random.integers(1, life // 6 + 2))
        content["findings"] = [{"component": "a", "fails_in": f"{soonest} to {3 * soonest}"}]
    return content
