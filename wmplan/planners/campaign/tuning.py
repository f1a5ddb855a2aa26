"""Tunes a simple rule for one farm, on lives of its own. The whole search is a heuristic.

From the best of some first guesses, it tries small changes to each setting. It then takes the best
of them, or all the helpful ones together, for a few rounds or until none helps. It is quick, and
takes no notice of a deadline.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.group import Group
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.ruled import RuleDispatcher, RulePolicy
from wmplan.planners.campaign.rules import CampaignRule, ClassicalAges
from wmplan.world.steps import total_costs

_TUNING_SEED = -2  # no user's seed, so that a rule is never judged on the lives that tuned it
_TUNING_LIVES = 2400
_FEWEST_RUNS = 4
_ROUNDS = 4

# The values that each setting may take. A change moves it by at most two of them.
_SHARES_OF_AN_AGE = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0, np.inf)
_LAST_MONTHS = (0, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84)
_TURBINES_DOWN = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 30, 50)
_MONTHS_OF_WAITING = (1, 2, 3, 4, 6, 9, 12)
_CAMPAIGNS_A_YEAR = (2, 3, 4, 6)


@dataclass(frozen=True)
class PartAges:
    """The ages of a tuned rule for one component, in periods. None is never."""

    type: str | None
    component: str
    visit_from: int | None  # the age that puts its turbine on a campaign's list
    replace_from: int | None  # the age from which it is replaced on a turbine that is visited


@dataclass(frozen=True)
class TunedRule:
    """A simple campaign rule as it was tuned for one farm."""

    farm: str | None
    rule: CampaignRule
    ages: tuple[PartAges, ...]

    @classmethod
    def of(cls, policy: RulePolicy) -> "TunedRule":
        """Spell out a policy's shares of the classical ages as ages."""
        rule = policy.rule
        ages = []
        for problem in policy.farm.problems:
            classical = ClassicalAges.of(problem, policy.farm.vessel.notice)
            to_visit = classical.to_visit(rule.visit_from)
            to_replace = classical.to_replace(rule.visit_from, rule.replace_from)
            for part, name in enumerate(problem.names):
                visit_from = _whole_age(to_visit[part])
                replace_from = _whole_age(to_replace[part])
                ages.append(PartAges(problem.design.type, name, visit_from, replace_from))
        return cls(policy.farm.name, rule, tuple(ages))


@dataclass(frozen=True)
class _Move:
    """A new value for one of a rule's settings."""

    setting: str
    value: Any

    def applied_to(self, rule: CampaignRule) -> CampaignRule:
        return replace(rule, **{self.setting: self.value})


def batch(group: Group, deadline: Deadline) -> RulePolicy:
    """Tune the rule that books when enough turbines are down."""
    farm = SharedFarm.of(group)
    return _tuned(farm, [replace(_first_guess(farm), down=down) for down in _choices(farm)["down"]])


def calendar(group: Group, deadline: Deadline) -> RulePolicy:
    """Tune the rule that comes in fixed months."""
    farm = SharedFarm.of(group)
    return _tuned(farm, [replace(_first_guess(farm), months=months) for months in _calendars(farm)])


def _tuned(farm: SharedFarm, first_guesses: list[CampaignRule]) -> RulePolicy:
    trials = _Trials(farm)
    best = trials.cheapest(first_guesses)
    for _ in range(_ROUNDS):
        neighbours = {move: move.applied_to(best) for move in _moves(farm, best)}
        costs = dict(zip(neighbours, trials.costs(list(neighbours.values())), strict=True))
        (cost_so_far,) = trials.costs([best])
        helpful = [move for move in neighbours if costs[move] < cost_so_far]
        if not helpful:
            break
        # The most helpful comes last, so that it wins where two change the same setting.
        helpful.sort(key=lambda move: -costs[move])
        together = best
        for move in helpful:
            together = move.applied_to(together)
        best = trials.cheapest([neighbours[helpful[-1]], together])
    return RulePolicy(farm, best)


class _Trials:
    """Simulates rules on the same lives, each rule only once."""

    def __init__(self, farm: SharedFarm) -> None:
        self._farm = farm
        self._runs = range(max(_FEWEST_RUNS, _TUNING_LIVES // farm.turbines))
        self._costs: dict[CampaignRule, float] = {}

    def costs(self, rules: Sequence[CampaignRule]) -> list[float]:
        """Return each rule's mean cost."""
        untried = [rule for rule in dict.fromkeys(rules) if rule not in self._costs]
        if untried:
            dispatcher = RuleDispatcher(self._farm, untried, self._runs, _TUNING_SEED)
            totals = total_costs(dispatcher.world.unfold(), dispatcher.lives.runs)
            means = totals.reshape(len(untried), -1).mean(axis=1)
            self._costs.update(zip(untried, means.tolist(), strict=True))
        return [self._costs[rule] for rule in rules]

    def cheapest(self, rules: Sequence[CampaignRule]) -> CampaignRule:
        """Return the first of the cheapest rules."""
        return rules[int(np.argmin(self.costs(rules)))]


def _first_guess(farm: SharedFarm) -> CampaignRule:
    rule = CampaignRule(visit_from=1.0, replace_from=0.8, no_planned_work=4 * farm.year)
    if not farm.may_stand:
        return rule
    return replace(rule, no_repairs=3 * farm.year // 2, no_campaigns=farm.year)


def _calendars(farm: SharedFarm) -> list[tuple[int, ...]]:
    """Return the months to try first: all the open ones, single ones, and evenly spread ones."""
    months = _open_months(farm)
    calendars = {tuple(months)} | {(month,) for month in months[::-3]}
    for count in _CAMPAIGNS_A_YEAR:
        if count > len(months):
            break
        from_end_to_end = np.linspace(0, len(months) - 1, count)
        first_middle = len(months) / count / 2 - 0.5
        last_middle = len(months) * (1 - 0.5 / count) - 0.5
        middles_of_equal_spans = np.linspace(first_middle, last_middle, count)
        for places in (from_end_to_end, middles_of_equal_spans):
            calendars.add(tuple(months[place] for place in places.round().astype(int)))
    return sorted(calendars)


def _moves(farm: SharedFarm, rule: CampaignRule) -> Iterator[_Move]:
    """Yield the small changes to one setting each."""
    for setting, values in _choices(farm).items():
        if rule.months is not None and setting in ("down", "wait"):
            continue  # a calendar books whatever is down
        present = getattr(rule, setting)
        place = sum(value < present for value in values)
        for value in values[max(0, place - 2) : place + 3]:
            if value != present:
                yield _Move(setting, value)
    if rule.months is not None:
        for months in _nearby_calendars(set(rule.months), set(_open_months(farm))):
            yield _Move("months", months)


def _nearby_calendars(used: set[int], open_months: set[int]) -> list[tuple[int, ...]]:
    """Return the calendars with one month dropped, shifted by one, or added."""
    dropped = [used - {month} for month in used]
    shifted = [used - {month} | {(month + step) % 12} for month in used for step in (-1, 1)]
    added = [used | {month} for month in sorted(open_months - used)[::2]]
    possible = [months for months in dropped + shifted + added if months and months <= open_months]
    return sorted({tuple(sorted(months)) for months in possible})


def _choices(farm: SharedFarm) -> dict[str, Sequence[Any]]:
    """Return each setting's values. Where turbines cannot stand, every failure books at once."""

    def in_periods(months: tuple[int, ...]) -> list[int]:
        return sorted({round(count * farm.year / 12) for count in months})

    choices: dict[str, Sequence[Any]] = {
        "down": [1],
        "no_planned_work": in_periods(_LAST_MONTHS),
        "visit_from": _SHARES_OF_AN_AGE,
        "replace_from": _SHARES_OF_AN_AGE,
    }
    if farm.may_stand:
        most_down = max(1, farm.turbines // 4)
        choices["down"] = [count for count in _TURBINES_DOWN if count <= most_down]
        choices["wait"] = [*in_periods(_MONTHS_OF_WAITING), NEVER]
        choices["no_repairs"] = in_periods(_LAST_MONTHS)
        choices["no_campaigns"] = in_periods(_LAST_MONTHS)
    return choices


def _open_months(farm: SharedFarm) -> list[int]:
    return np.unique(farm.months[farm.vessel.is_open]).tolist() or [0]


def _whole_age(age: float) -> int | None:
    return None if np.isinf(age) else math.ceil(age)
