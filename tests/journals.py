"""A small farm with a journal, driven through the command line."""

import json

from support import keys, part

CRANE = {"cost": 100, "notice": "2 months"}
STURDY = part(3000, 3, 200, 500)  # it hardly ever fails by itself


class Farm:
    """Three turbines with two parts, a and b, and three years left. Days are of 2027."""

    def __init__(self, cli, write, **more):
        self.cli = cli
        content = keys(STURDY, STURDY, life=156, mobilization=20, revenue=100, as_of=None)
        content |= {"commissioned": "2017-01-01", "journal": "journal.csv"}
        content |= {"turbines": [{"id": "T1"}, {"id": "T2"}, {"id": "T3"}]} | more
        self.spec = write({key: value for key, value in content.items() if value is not None})
        self.journal = self.spec.with_name("journal.csv")
        self.last = self.spec.with_name("last.json")

    def attempt(self, day, *words):
        return self.cli("record", self.spec, *words, "--on", f"2027-{day}")

    def record(self, day, *words):
        outcome = self.attempt(day, *words)
        assert outcome.code == 0, outcome.err
        return outcome.out

    def book(self, day, for_day, *parts):
        return self.record(day, "booking", *parts, "--for", f"2027-{for_day}")

    def find(self, day, part, fails_in="4 to 8 months"):
        return self.record(day, "finding", part, "--fails-in", fails_in)

    def do(self, action):
        outcome = self.cli("record", self.spec, *action["record"])
        assert outcome.code == 0, outcome.err

    def plan(self, day, *options):
        return self.cli(
            "plan", self.spec, "--as-of", f"2027-{day}", "--format", "json", *options
        ).json

    def actions(self, day):
        return self.plan(day)["actions"]

    def cron(self, day, within="2 months"):
        """Return the mail, as one line."""
        options = "--previous", self.last, "--also", self.last, "--due-within", within, "-q"
        outcome = self.cli("plan", self.spec, "--as-of", f"2027-{day}", *options)
        assert (outcome.code, outcome.err) == (0, "")
        return " ".join(outcome.out.split())

    @property
    def changes(self):
        changes = json.loads(self.last.read_text())["changes"]
        return [(change["id"], change["change"], change["cause"]) for change in changes]


def gist(actions):
    """Return each action's kind, reason and parts."""
    return [
        (
            action["action"],
            action["reason"],
            *(f"{job['id']}/{name}" for job in action["turbines"] for name in job["components"]),
        )
        for action in actions
    ]
