"""Why one turbine's plan is what it is, in sentences and one small table."""

from collections.abc import Iterator
from dataclasses import asdict

from wmplan.api.plan_results import Plan, TurbinePlan
from wmplan.planners.lifecycle.alternatives import Alternatives, PartCase
from wmplan.report import wording
from wmplan.report.model import Foldout, Record, TextTable
from wmplan.report.views.plan_records import life_range, remaining_life

_MOST_ON_A_PAGE = 1000
NOTE = (
    "Each extra cost is the planner's own price: expected over the remaining life, in today's "
    "money, and small where a failure will probably come first."
)


def sections(plan: Plan) -> Iterator[Foldout]:
    for turbine in [each for each in plan.turbines if each.period][:_MOST_ON_A_PAGE]:
        yield section(plan, turbine)


def section(plan: Plan, turbine: TurbinePlan) -> Foldout:
    if turbine.advice is None:
        return Foldout(f"{turbine.turbine.id} is {turbine.status}, so nothing is planned.", [], [])
    options = plan.alternatives(turbine)
    lines = [_about_a_part(plan, turbine, at, each) for at, each in enumerate(options.parts)]
    table = _table(plan, turbine, options)
    return Foldout(
        _verdict(plan, turbine), [*_why_then(plan, turbine), *lines], [table] if table.rows else []
    )


def record(plan: Plan, turbine: TurbinePlan) -> Record:
    options = plan.alternatives(turbine) if turbine.advice else Alternatives((), {}, None)
    return {
        "id": turbine.turbine.id,
        "parts": [asdict(each) for each in options.parts],
        "other_dates": [
            {**wording.dated(plan.spec.calendar, period), "extra_cost": extra}
            for period, extra in options.extra_by_period.items()
        ],
        "extra_if_skipped": options.extra_if_skipped,
    }


def _verdict(plan: Plan, turbine: TurbinePlan) -> str:
    id, advice = turbine.turbine.id, turbine.advice
    if not (advice and advice.period and advice.cost is not None):
        return f"{id}: {turbine.status}. No visit pays for itself in the life that is left."
    verdict = (
        f"{id}: replace {wording.joined(advice.components)} in "
        f"{wording.when(plan.spec.calendar, advice.period)}, for "
        f"{wording.money(advice.cost, plan.spec)}."
    )
    if turbine.status == "failed":
        return f"{verdict} Repair now."
    return (
        f"{verdict} Book by {turbine.book_by}." if turbine.book_by else f"{verdict} It is booked."
    )


def _why_then(plan: Plan, turbine: TurbinePlan) -> Iterator[str]:
    assert turbine.advice
    if repair := turbine.advice.repair:
        yield (
            f"A repair now would cost {wording.money(repair.cost, plan.spec)}, and earn back "
            f"{wording.money(repair.earns_back, plan.spec)} in the life that is left."
        )
    if turbine.campaign:
        yield (
            "The date is that of the farm's campaign, which is chosen for all its turbines "
            "together."
        )
    if turbine.is_grouped:
        yield "This visit pays only because the vessel is there anyway."
    if turbine.status == "overdue":
        yield "The visit would be best done at once, so it comes as soon as it can be ordered."
    if not any(turbine.turbine.failed):
        until = "the visit" if turbine.period else "the end of its life"
        chance = wording.percent(turbine.advice.failure_probability)
        yield f"The chance that some part fails before {until} is {chance}."


def _about_a_part(plan: Plan, turbine: TurbinePlan, index: int, part: PartCase) -> str:
    calendar, own = plan.spec.calendar, turbine.turbine
    line = f"{part.name}: {part.age / calendar.period.per_year:.1f} years old"
    if own.failed[index]:
        return f"{line}, and has failed."
    if evidence := own.forecasts.get(index):
        span = life_range(remaining_life(calendar, own)[part.name])
        line += f"; a {evidence.kind} puts its failure from {span}"
    else:
        median = own.design.components[index].lifetime.age_at(0.5) / calendar.period.per_year
        line += f", against a median life of {wording.number(median, 2)}, with no finding"
    until = "the visit" if turbine.period else "the end"
    line += f". Its chance of failing before {until} is {wording.percent(part.chance_of_failing)}."
    if index in own.bookings:
        return f"{line} It is booked for {own.bookings[index].day}."
    if not turbine.period:
        return line
    if part.is_listed:
        return f"{line} It is on the list: a new one costs less than the risk of keeping it."
    why = plan.run_to_failure.get(part.name, "the life left in it is worth more than the risk")
    return f"{line} It is off the list: {why}."


def _table(plan: Plan, turbine: TurbinePlan, options: Alternatives) -> TextTable:
    extras = {}
    for period, extra in options.extra_by_period.items():
        when = wording.when(plan.spec.calendar, period)
        way = "" if not turbine.period else " earlier," if period < turbine.period else " later,"
        extras[f"Come{way} in {when}"] = extra
    if options.extra_if_skipped is not None:
        skip = (
            "Never repair it"
            if any(turbine.turbine.failed)
            else "Skip the visit, and wait for a failure"
        )
        extras["Leave it off this campaign" if turbine.campaign else skip] = (
            options.extra_if_skipped
        )
    for part in options.parts:
        if part.extra_if_changed is not None:
            extras[f"{'Drop' if part.is_listed else 'Add'} {part.name}"] = part.extra_if_changed
    largest = max(map(abs, extras.values()), default=0)
    rows = [[choice, wording.number(extra, 4, like=largest)] for choice, extra in extras.items()]
    return TextTable(["Instead", wording.in_currency(">Extra cost", plan.spec)], rows)
