"""The simple rules that a site manager could follow instead of the planner."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.problem import NEVER, Problem
from wmplan.domain.renewal import first_failure
from wmplan.planners.campaign.farm import SharedFarm

_SHARES = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0, np.inf)
_MONTHS = (0, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84)
_DOWN = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 30, 50)
_WAITS = (1, 2, 3, 4, 6, 9, 12, NEVER)


@dataclass(frozen=True)
class CampaignRule:
    """As it stands, this is running to failure. Times are in periods."""

    down: int = 1  # book when so many are down, beyond what booked campaigns can take
    wait: int = NEVER  # or when one of them has stood this long
    months: tuple[int, ...] | None = None  # or else come in these months, from 0
    visit_from: float = np.inf  # visit a turbine with a part past this share of its classical age
    replace_from: float = np.inf  # at a visit, replace parts past this share of their age to join
    no_planned_work: int = 0  # in a turbine's last periods
    no_repairs: int = 0
    no_campaigns: int = 0  # in the farm's last periods


def classical_ages(problem: Problem, notice: int) -> tuple[Floats, Floats]:
    """By part, the age of replacement with the least long-run cost, or infinity: where it pays for
    its own visit, and where it joins one."""
    flat, periods = problem.without_seasons(), 2 * problem.life
    failure = flat.corrective[:, 0] + flat.corrective_mobilization[0] + flat.revenue[0] * notice
    lives = np.array([first_failure(each, np.array([0]), periods)[0] for each in problem.lifetimes])
    failed_by = np.cumsum(lives, axis=1)
    planned = flat.preventive[:, :1] + flat.value_loss[:, None] * np.arange(1, periods + 1)

    def best(visit: float) -> Floats:
        cost = failure[:, None] * failed_by + (planned + visit) * (1 - failed_by)
        rates = cost / np.cumsum(1 - failed_by + lives, axis=1)
        return np.where(rates.min(axis=1) < 0.999 * rates[:, -1], rates.argmin(axis=1) + 1, np.inf)

    return best(flat.mobilization[0]), best(0)


def first_guesses(farm: SharedFarm, *, by_calendar: bool) -> list[CampaignRule]:
    year = farm.problems[0].year
    rule = CampaignRule(visit_from=1.0, replace_from=0.8, no_planned_work=4 * year)
    if _may_stand(farm):
        rule = replace(rule, no_repairs=3 * year // 2, no_campaigns=year)
    if not by_calendar:
        return [replace(rule, down=down) for down in _choices(farm)["down"]]
    months = _open_months(farm)
    spread = {
        tuple(months[index] for index in np.linspace(first, last, count).round().astype(int))
        for count in (2, 3, 4, 6)
        for first, last in (
            (0, len(months) - 1),
            (len(months) / count / 2 - 0.5, len(months) * (1 - 0.5 / count) - 0.5),
        )
        if count <= len(months)
    }
    every = {*spread, *((month,) for month in months[::-3]), tuple(months)}
    return [replace(rule, months=each) for each in sorted(every)]


def neighbours(farm: SharedFarm, rule: CampaignRule) -> Iterator[tuple[str, CampaignRule]]:
    """The rules that differ a little in one setting, each with that setting's name."""
    for name, values in _choices(farm).items():
        if rule.months is None or name not in ("down", "wait"):
            now = getattr(rule, name)
            at = sum(value < now for value in values)
            for value in values[max(0, at - 2) : at + 3]:
                if value != now:
                    yield name, replace(rule, **{name: value})
    if rule.months is not None:
        used, is_open = set(rule.months), set(_open_months(farm))
        changed = [used - {month} for month in used]
        changed += [used - {month} | {(month + step) % 12} for month in used for step in (-1, 1)]
        changed += [used | {month} for month in sorted(is_open - used)[::2]]
        for months in sorted({tuple(sorted(each)) for each in changed if each and each <= is_open}):
            yield "months", replace(rule, months=months)


def _choices(farm: SharedFarm) -> dict[str, list]:  # type: ignore[type-arg]
    def periods(months: tuple[int, ...]) -> list[int]:
        return sorted(
            {each if each == NEVER else round(each * farm.problems[0].year / 12) for each in months}
        )

    choices: dict[str, list] = {"down": [1], "no_planned_work": periods(_MONTHS)}  # type: ignore[type-arg]
    choices |= {"visit_from": list(_SHARES), "replace_from": list(_SHARES)}
    if _may_stand(farm):
        choices["down"] = [count for count in _DOWN if count <= max(1, farm.turbines // 4)]
        choices |= {
            "wait": periods(_WAITS),
            "no_repairs": periods(_MONTHS),
            "no_campaigns": periods(_MONTHS),
        }
    return choices


def _open_months(farm: SharedFarm) -> list[int]:
    return np.unique(farm.months[farm.vessel.is_open]).tolist() or [0]


def _may_stand(farm: SharedFarm) -> bool:
    return all(problem.may_stand for problem in farm.problems)
