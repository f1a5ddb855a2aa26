"""An operator who does exactly what `actions` says, week after week, by the public commands alone.

Each Monday, one cron line runs. The operator then does every action whose day comes before the next
run, with its own `record` words. The crew does the booked work on its day.
"""

import contextlib
import io
import json
import random
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

import yaml
from synthetic_truth import Kind, Truth

from wmplan.cli.app import run

START = date(2027, 2, 1)  # a Monday
WEEK = timedelta(7)
WITHIN = timedelta(70)
GEARBOX = Kind(scale=42, shape=2, preventive=110, corrective=300)
WATCHED = Kind(scale=42, shape=2, preventive=110, corrective=300, detects=0.6, warning=5)
GENERATOR = Kind(scale=70, shape=1.5, preventive=50, corrective=130, downtime=1)
CRANE = {"cost": 100, "notice": "2 months"}


@dataclass(frozen=True)
class Scenario:
    """A synthetic farm, with the keys by which its spec differs."""

    kinds: dict
    keys: dict
    ages: tuple = (6, 14, 22, 30, 38)  # months
    months: int = 36  # left of its life
    weeks: int | None = None  # for which it is followed, if not to its end
    false_alarms: float = 0.0  # in a year
    learns: bool = False

    @property
    def end(self):
        if self.weeks:
            return START + self.weeks * WEEK
        year, month = divmod(START.year * 12 + START.month - 1 + self.months, 12)
        return date(year, month + 1, 1)

    @property
    def turbines(self):
        return {f"T{number}": age for number, age in enumerate(self.ages, start=1)}

    def spec(self, *, knows_the_lives=False):
        farms = list(self.keys.get("farms", [None]))
        turbines = [
            {"id": id, "ages": dict.fromkeys(self.kinds, age)}
            | ({"farm": farms[number % len(farms)]} if farms[0] else {})
            for number, (id, age) in enumerate(self.turbines.items())
        ]
        learns = self.learns and not knows_the_lives
        return {
            "as_of": START,
            "commissioned": START.replace(year=START.year - 10),
            "life": 120 + self.months,
            "mobilization": 15,
            "revenue": 60,
            "components": {name: _component(kind, learns) for name, kind in self.kinds.items()},
            "turbines": turbines,
            "journal": "journal.csv",
            **self.keys,
        }


def _component(kind, learns):
    lifetime = {"weibull": {"scale": kind.scale, "shape": kind.shape}}
    if learns:
        lifetime = {"learn": {"median": "2 to 5 years", "shape": "1.4 to 3"}}
    keys = {
        "lifetime": lifetime,
        "preventive_cost": kind.preventive,
        "corrective_cost": kind.corrective,
    }
    if kind.detects:
        keys["monitoring"] = {"detects": kind.detects, "warning": kind.warning}
    return keys | ({"corrective_downtime": kind.downtime} if kind.downtime else {})


SCENARIOS = {
    "No crane, a lead time": Scenario(
        {"gearbox": WATCHED, "generator": GENERATOR}, {"lead_time": "2 months"}
    ),
    "No crane, learned lifetimes": Scenario({"gearbox": GEARBOX}, {}, learns=True),
    "A crane": Scenario({"gearbox": GEARBOX, "generator": GENERATOR}, {"campaign": CRANE}),
    "A crane, findings, a longer lead time": Scenario(
        {"gearbox": WATCHED},
        {"campaign": CRANE | {"notice": "1 month"}, "lead_time": "3 months"},
        false_alarms=0.5,
    ),
    "Closed winters, a capacity of 2": Scenario(
        {"gearbox": GEARBOX},
        {"campaign": CRANE | {"capacity": 2, "closed": "December to February"}},
    ),
    "16 turbines, where booking ahead pays": Scenario(
        {"gearbox": Kind(scale=30, shape=1.2, preventive=110, corrective=150)},
        {"campaign": CRANE | {"cost": 60}},
        ages=tuple(range(0, 48, 3)),
        months=24,
    ),
    "A region, learned lifetimes": Scenario(
        {"gearbox": GEARBOX},
        {"campaign": CRANE, "farms": {"north": {"region": "west"}, "south": {"region": "west"}}},
        learns=True,
    ),
}


@dataclass
class Outcome:
    """What came of one farm's remaining life."""

    cost: float = 0.0
    counts: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)
    diary: list = field(default_factory=list)


def obey(scenario, seed):
    """Run one farm to the end of its life."""
    with tempfile.TemporaryDirectory() as folder:
        return _Operator(scenario, seed, Path(folder)).run()


class _Operator:
    def __init__(self, scenario, seed, folder):
        self._scenario = scenario
        self._spec = folder / "spec.yaml"
        self._last = folder / "last.json"
        self._spec.write_text(yaml.safe_dump(scenario.spec()))
        self._truth = Truth(scenario.kinds, scenario.turbines, START, seed, 15, 60)
        self._random = random.Random(f"operator {seed}")
        self._outcome = Outcome()
        self._day = START
        self._booked = {}  # by part: the day, and whether it had failed when it was ordered
        self._vessels = {}  # by month: its day
        self._months_with_work = set()
        self._unlogged = {}  # by part: the day of work that only a `confirm` will bring in
        self._to_clear = {}  # by part: the day
        self._new_failures = set()
        self._has_alarm = False
        self._newly_logged = set()
        self._booked_and_logged = set()
        self._due = set()

    def run(self):
        while self._day < self._scenario.end:
            self._see_the_farm()
            if self._day.weekday() == 0:
                self._follow_the_plan()
            self._let_the_crew_work()
            self._truth.pass_the_night(self._day)
            self._day += timedelta(1)
        outcome = self._outcome
        vessel_cost = self._scenario.keys.get("campaign", {}).get("cost", 0)
        outcome.cost = self._truth.cost + vessel_cost * len(self._vessels)
        outcome.counts["vessels"] = len(self._vessels)
        outcome.counts["idle vessels"] = len(self._vessels.keys() - self._months_with_work)
        self._require(self._scenario.weeks or not self._booked, f"never done: {self._booked}")
        return outcome

    def _see_the_farm(self):
        truth = self._truth
        for part in truth.failures_on(self._day):
            self._confirm_first(part)
            self._record("failure", "/".join(part))
            self._new_failures.add(part)
            self._to_clear.pop(part, None)
            self._outcome.counts["failures"] += 1
        for part in truth.findings_on(self._day):
            if part not in truth.broken(self._day):
                self._to_clear.pop(part, None)
                self._record_a_finding(part, (truth.parts[part].fails_on - self._day).days)
        if self._random.random() < self._scenario.false_alarms / 365:
            part = self._random.choice(list(truth.parts))
            if truth.parts[part].fails_on - self._day > timedelta(240):
                self._record_a_finding(part, 150)
                self._to_clear[part] = self._day + timedelta(self._random.randrange(20, 70))
        for part in [part for part, day in self._to_clear.items() if day == self._day]:
            del self._to_clear[part]
            self._record("cleared", "/".join(part))

    def _record_a_finding(self, part, days):
        self._confirm_first(part)
        self._record(
            "finding", "/".join(part), "--fails-in", f"{0.8 * days:.1f} to {1.2 * days:.1f} days"
        )
        self._has_alarm = True
        self._outcome.counts["findings"] += 1

    def _confirm_first(self, part):
        if day := self._unlogged.pop(part, None):
            self._log(part, day)

    def _follow_the_plan(self):
        options = ["--previous", self._last, "--also", self._last, "--due-within", "70 days"]
        mail = self._wmplan("plan", self._spec, "--as-of", self._day, "--jobs", 1, *options)
        plan = json.loads(self._last.read_text())
        self._check_the_failures(plan["actions"])
        self._check_what_is_done(plan)
        self._check_the_mail(plan["actions"], mail)
        for action in plan["actions"]:
            if action["record"] and date.fromisoformat(action["by"]) < self._day + WEEK:
                self._do(action)

    def _do(self, action):
        day = date.fromisoformat(action["date"])
        kind = action["action"]
        self._outcome.counts[kind] += 1
        self._wmplan("record", self._spec, *action["record"])
        for part in _parts_of(action):
            if kind == "confirm":
                del self._unlogged[part]
                self._newly_logged.add(part)
                self._booked_and_logged.add(part)
            elif kind == "cancel":
                self._booked.pop(part, None)
            else:
                self._order(part, day)
        has_crane = "campaign" in self._scenario.keys
        if kind == "book" and has_crane:
            self._require(self._vessels.get(_month(day), date.min) < self._day, "a second vessel")
            self._vessels[_month(day)] = day
        elif kind == "order" and has_crane:
            self._require(_month(day) in self._vessels, "parts for a vessel that is not booked")
        elif kind == "cancel" and action["record"][1].startswith("--"):
            del self._vessels[_month(day)]

    def _order(self, part, day):
        """A part is ordered again only to bring its repair forward."""
        is_broken = part in self._truth.broken(self._day)
        if part in self._booked:
            earlier, was_broken = self._booked[part]
            is_expedited = is_broken and not was_broken and day < earlier
            self._require(is_expedited, f"{part} is ordered twice")
            self._outcome.counts["brought forward"] += 1
        self._require(part not in self._unlogged, f"{part} is ordered again before it is confirmed")
        self._require(day >= self._day, f"{part} is ordered for a day that is past")
        self._booked[part] = (day, is_broken)

    def _let_the_crew_work(self):
        today = [part for part, (day, _) in self._booked.items() if day == self._day]
        for id in dict.fromkeys(id for id, _ in today):
            self._months_with_work.add(_month(self._day))
            is_forgotten = self._random.random() < 0.3
            for name in self._truth.visit(
                id, [name for turbine, name in today if turbine == id], self._day
            ):
                part = (id, name)
                self._booked.pop(part, None)
                self._to_clear.pop(part, None)
                self._new_failures.discard(part)
                self._outcome.counts["jobs"] += 1
                if is_forgotten and part in today:
                    self._unlogged[part] = self._day
                else:
                    self._log(part, self._day)
                    self._booked_and_logged.update({part} & set(today))

    def _log(self, part, day):
        self._wmplan("record", self._spec, "replacement", "/".join(part), "--on", day)
        self._newly_logged.add(part)

    def _check_the_failures(self, actions):
        named = {part for action in actions for part in _parts_of(action)}
        self._require(self._new_failures <= named, f"no action for {self._new_failures - named}")
        to_confirm = {
            part
            for action in actions
            if action["action"] == "confirm"
            for part in _parts_of(action)
        }
        self._require(to_confirm == set(self._unlogged), f"to confirm: {to_confirm}")

    def _check_what_is_done(self, plan):
        """Booked work is done in the first plan after it is logged, and nothing else ever is."""
        changes = [change for change in plan["changes"] if not change["is_campaign"]]
        done = {change["id"] for change in changes if change["change"] == "done"}
        self._require(
            {id for id, _ in self._booked_and_logged} <= done, "booked work is not told as done"
        )
        self._require(done <= {id for id, _ in self._newly_logged}, f"done again: {done}")
        self._require(all(change["cause"] for change in plan["changes"]), "a blank cause")
        self._newly_logged.clear()
        self._booked_and_logged.clear()

    def _check_the_mail(self, actions, mail):
        """News is an alarm, an action that was not there last week, or one that is near its day."""

        def is_within(action, span):
            return action["by"] is not None and date.fromisoformat(action["by"]) <= self._day + span

        due = {
            (
                action["action"],
                frozenset(_parts_of(action)),
                (action["date"] or "")[:7],
                action["reason"] * (not action["by"]),
            )
            for action in actions
            if not action["by"]
            or action["reason"] == "failure"
            or action["action"] == "confirm"
            or is_within(action, WITHIN - timedelta(1))
        }
        is_near = any(
            is_within(action, WEEK) and action["action"] != "cancel" for action in actions
        )
        has_news = bool(self._new_failures or due - self._due or is_near)
        counts = self._outcome.counts
        counts["weeks"] += 1
        counts["mails"] += bool(mail)
        if self._day > START:
            self._require(has_news or self._has_alarm or not mail, "a mail without news")
            self._require(mail or not has_news, "news without a mail")
        self._due = due
        self._new_failures.clear()
        self._has_alarm = False

    def _record(self, *words):
        self._wmplan("record", self._spec, *words, "--on", self._day)

    def _wmplan(self, *words):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            code = run([*map(str, words), "--quiet"])
        self._require(code == 0, f"{words[2:]}: {err.getvalue()}")
        if out.getvalue():
            self._outcome.diary.append(f"{self._day}\n{out.getvalue()}")
        return out.getvalue()

    def _require(self, holds, fault):
        if not holds:
            self._outcome.faults.append(f"{self._day}: {fault}")


def _parts_of(action):
    return [(job["id"], name) for job in action["turbines"] for name in job["components"]]


def _month(day):
    return day.year, day.month
