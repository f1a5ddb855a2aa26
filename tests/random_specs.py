"""A seeded generator of small synthetic specs, which mix the features that `plan` knows."""

import random
from datetime import date, timedelta

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


def random_spec(seed):
    """Return the keys of two to five turbines with one or two parts, and up to three years left."""
    return _Generator(seed).spec()


class _Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.today = date(2027, 1, 1) + timedelta(self.random.randrange(365))
        self.has_revenue = self.chance(0.9)
        self.names = ["gearbox", "generator"][: self.whole(1, 2)]
        self.closed = []

    def chance(self, probability):
        return self.random.random() < probability

    def whole(self, least, most):
        return self.random.randint(least, most)

    def some(self, **chance_and_value):
        """Return each of these keys with its chance."""
        return {key: value for key, (odds, value) in chance_and_value.items() if self.chance(odds)}

    def seasonal(self, mean):
        if self.chance(0.6):
            return mean
        return {"mean": mean, "amplitude": 0.3, "peak": self.random.choice(MONTHS)}

    def spec(self):
        turbines = [self.turbine(number) for number in range(1, self.whole(2, 5) + 1)]
        keys = {
            "as_of": self.today,
            "period": self.random.choices(["month", "week", "quarter"], [90, 3, 7])[0],
            "life": "12 years",
            "mobilization": self.seasonal(self.whole(5, 25)),
            "components": {name: self.component() for name in self.names},
            "turbines": turbines,
            **self.some(
                discount_rate=(0.5, "6%"),
                lead_time=(0.3, self.random.choice(["2 weeks", "1 month", "3 months"])),
                corrective_mobilization=(0.15, self.whole(25, 40)),
                types=(0.15, {"large": {"size": 1.5}, "small": {}}),
            ),
        }
        if self.has_revenue:
            keys["revenue"] = {"mean": f"{self.whole(15, 60)} per month", "amplitude": 0.2}
        if self.chance(0.8):
            keys["campaign"] = self.campaign()
        if "types" in keys:
            for turbine in turbines:
                turbine["type"] = self.random.choice(["large", "small"])
        if "campaign" in keys and self.chance(0.25):
            keys["farms"] = {"north": {"region": "west"}, "south": {"region": "west"}}
            for number, turbine in enumerate(turbines):
                turbine["farm"] = ["north", "south"][number % 2]
        return keys | {"findings": self.findings(turbines), "booked": self.booked(keys)}

    def component(self):
        preventive = self.whole(30, 120)
        life = {"scale": f"{self.whole(24, 70)} months", "shape": self.whole(2, 9) / 2}
        keys = {
            "lifetime": {"weibull": life},
            "preventive_cost": preventive,
            "corrective_cost": self.seasonal(round(preventive * self.random.uniform(1.5, 4))),
            **self.some(
                monitoring=(0.15, {"detects": 0.7, "warning": f"{self.whole(2, 6)} months"}),
                value_loss=(0.1, "0.2 per month"),
            ),
        }
        if self.has_revenue and self.chance(0.35):
            keys["preventive_downtime"] = f"{self.whole(3, 10)} days"
            keys["corrective_downtime"] = f"{self.whole(20, 100)} days"
        return keys

    def turbine(self, number):
        months_left = self.random.choice([36, 30, self.whole(4, 36)])
        years, month = divmod(self.today.month - 1 + months_left, 12)
        return {
            "id": f"T{number}",
            "commissioned": date(self.today.year - 12 + years, month + 1, 1),
            "ages": {name: f"{self.whole(0, 36)} months" for name in self.names},
            "failed": [name for name in self.names if self.chance(0.1)],
        }

    def campaign(self):
        keys = {"cost": self.seasonal(self.whole(20, 200))}
        if not self.has_revenue:
            return keys
        first = self.whole(9, 11)
        keys |= self.some(
            notice=(
                0.7,
                self.random.choice(["1 week", "3 weeks", "1 month", "2 months", "100 days"]),
            ),
            capacity=(0.35, self.whole(1, 3)),
            closed=(0.3, [MONTHS[(first + step) % 12] for step in range(self.whole(1, 4))]),
        )
        self.closed = keys.get("closed", [])
        return keys

    def findings(self, turbines):
        return [
            {
                "turbine": turbine["id"],
                "component": name,
                "date": self.today - timedelta(self.whole(0, 20)),
                "fails_in": f"{self.whole(1, 4)} to {self.whole(6, 14)} months",
            }
            for turbine in turbines
            for name in self.names
            if name not in turbine["failed"] and self.chance(0.1)
        ]

    def booked(self, keys):
        """Return a booking of the vessel or of a part, or none. Every turbine lives to see it."""
        day = self.today + timedelta(self.whole(3, 80))
        is_closed = MONTHS[day.month - 1] in self.closed
        if is_closed or (self.closed and keys["period"] == "quarter") or self.chance(0.65):
            return []
        if "campaign" in keys and self.chance(0.6):
            return [{"date": day}]
        return [{"turbine": "T1", "components": self.names[:1], "date": day}]
