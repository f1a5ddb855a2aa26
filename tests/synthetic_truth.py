"""A synthetic farm as it really is, by the day. It shares no code with wmplan, which never sees it.

Times are in months, money is undiscounted, and all turbines have the same parts.
"""

import math
import random
from dataclasses import dataclass
from datetime import date, timedelta

MONTH = 365.25 / 12  # days


@dataclass(frozen=True)
class Kind:
    """A component, with a Weibull life."""

    scale: float
    shape: float
    preventive: float
    corrective: float
    detects: float = 0.0  # the share of failures that an inspection finds first
    warning: int = 0
    downtime: float = 0.0  # of a repair; the time that the turbine has stood counts towards it


@dataclass
class Part:
    """The part in place."""

    fails_on: date
    found_on: date | None


class Truth:
    """Draws each part's failure and finding, and keeps the accounts."""

    def __init__(self, kinds, ages, start, seed, mobilization, revenue):
        """`ages` is by turbine, and holds for all its parts."""
        self.kinds = kinds
        self.cost = 0.0
        self._mobilization = mobilization
        self._revenue = revenue
        self._random = random.Random(seed)
        self.parts = {
            (id, name): self._new_part(kind, start, age)
            for id, age in ages.items()
            for name, kind in kinds.items()
        }

    def failures_on(self, day):
        return [key for key, part in self.parts.items() if part.fails_on == day]

    def findings_on(self, day):
        return [key for key, part in self.parts.items() if part.found_on == day]

    def broken(self, day):
        return [key for key, part in self.parts.items() if part.fails_on <= day]

    def pass_the_night(self, day):
        """Let each stopped turbine lose a day's revenue."""
        self.cost += len({id for id, _ in self.broken(day)}) * self._revenue / MONTH

    def visit(self, id, names, day):
        """Replace these parts and whatever is broken, and return all their names."""
        broken = [name for turbine, name in self.broken(day) if turbine == id]
        names = list(dict.fromkeys([*names, *broken]))
        self.cost += self._mobilization
        for name in names:
            kind = self.kinds[name]
            self.cost += kind.corrective if name in broken else kind.preventive
            if name in broken:
                stood = (day - self.parts[id, name].fails_on).days / MONTH
                self.cost += max(kind.downtime - stood, 0) * self._revenue
            self.parts[id, name] = self._new_part(kind, day, age=0)
        return names

    def _new_part(self, kind, day, age):
        hazard = (age / kind.scale) ** kind.shape + self._random.expovariate(1)
        life = kind.scale * hazard ** (1 / kind.shape)
        fails_on = day + timedelta(math.ceil((life - age) * MONTH))
        is_found = self._random.random() < kind.detects and life > kind.warning
        found_on = fails_on - timedelta(round(kind.warning * MONTH))
        return Part(fails_on, max(found_on, day + timedelta(1)) if is_found else None)
