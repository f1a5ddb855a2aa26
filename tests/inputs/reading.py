"""A small fleet read from tables that a test writes. All values are synthetic."""

import re

import yaml
from support import keys, part

from wmplan import load_spec
from wmplan.errors import doubts_among

REGISTER = "farm,turbine,commissioned\nNorth,T01,2020-01-01\nNorth,T02,2020-01-01\n"
FINDING = "turbine,component,date,fails_in\nT02,gearbox,2025-12-01,12 to 24 months\n"
ORIGINAL = 84  # the age in months of a first part
RENEWED = 12  # and that of one from 2026-01-01


class Reading:
    """A spec with a gearbox and a generator, planned on 2027-01-01."""

    def __init__(self, write, turbines=REGISTER, how=None, more=None, **tables):
        """Each table is a text or a path. `how` holds further keys for some of them."""
        content = keys(components={"gearbox": part(400), "generator": part(400)}, **more or {})
        for key, table in {"turbines": turbines, **tables}.items():
            file = write(table, f"{key}.csv") if isinstance(table, str) else table
            content[key] = {"file": str(file), **(how or {}).get(key, {})}
        self.spec = load_spec(write(content))
        self.doubts = doubts_among(self.spec.warnings)

    @property
    def gearbox(self):
        """The age of the last turbine's gearbox."""
        return self.spec.turbines[-1].ages[0]

    @property
    def answer(self):
        """All that a plan rests on."""
        return [
            (
                each.id,
                each.farm,
                each.service,
                each.remaining,
                each.ages,
                each.failed,
                list(each.findings),
            )
            for each in self.spec.turbines
        ]


def keys_in(doubt):
    """Return the keys that a doubt offers, each as a mapping."""
    return [yaml.safe_load(text) for text in re.findall(r"`(\w+: [^`]*)`", doubt)]
