"""A tuned rule in the words of a site manager."""

from dataclasses import asdict

from wmplan.api.simulate import Simulation
from wmplan.domain.calendar import Period
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.tuning import TunedRule
from wmplan.report import wording
from wmplan.report.model import Record


def sentences(result: Simulation) -> list[str]:
    period = result.spec.calendar.period
    return [
        f"The {policy} rule{f' at {each.farm}' if each.farm else ''}: {words(each, period)}"
        for policy, rules in result.rules.items()
        for each in rules
    ]


def record(tuned: TunedRule, period: Period) -> Record:
    rule = tuned.rule
    return {
        "farm": tuned.farm,
        "words": words(tuned, period),
        "down": None if rule.months else rule.down,
        "wait": None if rule.wait == NEVER else rule.wait,
        "months": rule.months and [month + 1 for month in rule.months],
        "ages": [asdict(each) for each in tuned.ages],
        **{key: getattr(rule, key) for key in ("no_planned_work", "no_repairs", "no_campaigns")},
    }


def words(tuned: TunedRule, period: Period) -> str:
    rule = tuned.rule

    def parts(age: str) -> str:
        return wording.joined(
            [
                f"{f'{each.type} ' if each.type else ''}{each.component} from "
                f"{wording.span(getattr(each, age), period)}"
                for each in tuned.ages
                if getattr(each, age)
            ]
        )

    if rule.months:
        lines = [
            "Have the vessel come every "
            f"{wording.joined([wording.MONTHS[month] for month in rule.months])}."
        ]
    else:
        down = "a turbine is" if rule.down == 1 else f"{rule.down} turbines are"
        wait = (
            f", or one has stood for {wording.span(rule.wait, period)}"
            if rule.wait != NEVER and rule.down > 1
            else ""
        )
        lines = [f"Book when {down} down with no place on a booked campaign{wait}."]
    lines.append("Repair the failed turbines first.")
    if old := parts("visit_from"):
        lines.append(f"Then visit those with an old part: {old}.")
    if joining := parts("replace_from"):
        lines.append(f"On any turbine visited, replace {joining}.")
    stops = {
        "replace no working part in a turbine's": rule.no_planned_work if joining else 0,
        "repair nothing in a turbine's": rule.no_repairs,
        "have no campaign in the farm's": rule.no_campaigns,
    }
    if said := [
        f"{what} last {wording.span(periods, period)}" for what, periods in stops.items() if periods
    ]:
        lines.append(f"{wording.joined(said).capitalize()}.")
    return " ".join(lines)
