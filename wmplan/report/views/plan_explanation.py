"""Why one turbine's plan is what it is, in sentences and one small table."""

from collections.abc import Iterator
from dataclasses import replace

from wmplan.api.plan_results import Plan
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.advice import Alternatives, PartCase
from wmplan.domain.plan.turbines import TurbinePlan, VisitReason, VisitStatus
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Foldout, TextTable

_MOST_ON_A_PAGE = 1000
_PRICED = (
    "Each extra cost is the planner's own price: expected over the remaining life, in today's "
    "money, and small where a failure will probably come first."
)
_SIMULATED = (
    "Each extra cost is the whole farm's, in today's money, and ± is its standard error over "
    "common simulated lives. Another date is the visit booked for then, with a vessel, against the "
    "same booked for the advised date."
)


def note(turbine: TurbinePlan) -> str:
    """Say how a turbine's extra costs were found."""
    return _SIMULATED if turbine.decision else _PRICED


def likely_failure(spec: Spec, turbine: TurbinePlan) -> str:
    """Say what to expect of a visit that its parts will probably not live to see."""
    failure = turbine.likely_failure
    assert failure and turbine.advice and turbine.advice.cash is not None
    id = turbine.turbine.id
    parts = wording.joined(failure.components)
    too_soon = f"will probably fail before its visit ({wording.percent(failure.chance)})"
    forecast = f"{id}'s {parts} {too_soon}"
    if len(turbine.components) > 1:
        forecast = f"A part of {id} {too_soon}, most likely its {parts}"
    return (
        f"{forecast}. Then expect {wording.money(failure.cash, spec)}, and not "
        f"{wording.number(turbine.advice.cash)}; to avoid that, expedite the work or stop the "
        "turbine."
    )


def sections(plan: Plan) -> Iterator[Foldout]:
    """Yield the explanation of each visit, as far as a page can hold them."""
    turbines = [turbine for turbine in plan.turbines if turbine.period][:_MOST_ON_A_PAGE]
    alternatives = plan.alternatives_of_each(turbines, simulates=False)
    for turbine, options in zip(turbines, alternatives, strict=True):
        foldout = section(plan, turbine, options)
        if turbine.decision:
            hint = f"The option --explain {turbine.turbine.id} simulates other dates and lists."
            foldout = replace(foldout, lines=[*foldout.lines, hint])
        yield foldout


def section(plan: Plan, turbine: TurbinePlan, options: Alternatives) -> Foldout:
    """Return one turbine's explanation."""
    if turbine.advice is None:
        return Foldout(f"{turbine.turbine.id} is {turbine.status}, so nothing is planned.", [], [])
    lines = list(_why_then(plan, turbine))
    lines += [_about_a_part(plan, turbine, index, part) for index, part in enumerate(options.parts)]
    extras = _extras(turbine, options)
    if better := _clearly_better(turbine, extras):
        lines.append(f"The plan is only near-optimal, and the simulation favours this: {better}.")
    table = _table(plan, turbine, extras)
    return Foldout(_verdict(plan, turbine), lines, [table] if table.rows else [])


def _verdict(plan: Plan, turbine: TurbinePlan) -> str:
    id = turbine.turbine.id
    advice = turbine.advice
    if not (advice and advice.period and advice.cash is not None):
        return f"{id}: {turbine.status}. No visit pays for itself in the life that is left."
    verdict = (
        f"{id}: replace {wording.joined(advice.components)} in "
        f"{wording.when(turbine.days, advice.period)}, for "
        f"{wording.cash_and_lost_revenue(advice.cash, advice.lost_revenue or 0, plan.spec)}."
    )
    if turbine.status is VisitStatus.FAILED:
        return f"{verdict} Repair now."
    if turbine.is_forecast:
        return f"{verdict} That is a forecast, and has no deadline yet."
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
    if turbine.likely_failure:
        yield likely_failure(plan.spec, turbine)
    if turbine.campaign and not turbine.is_booked:
        yield (
            "The date is that of the farm's campaign, which is chosen for all its turbines "
            "together."
        )
    if turbine.reason is VisitReason.GROUPED:
        yield "This visit pays only because the vessel is there anyway."
    if turbine.status is VisitStatus.OVERDUE:
        yield "The visit would be best done at once, so it comes as soon as it can be ordered."
    if not turbine.is_down:
        until = "the visit" if turbine.period else "the end of its life"
        chance = wording.percent(turbine.advice.failure_probability)
        yield f"The chance that some part fails before {until} is {chance}."


def _about_a_part(plan: Plan, turbine: TurbinePlan, index: int, part: PartCase) -> str:
    periods_a_year = plan.spec.calendar.period.per_year
    line = f"{part.name}: {part.age / periods_a_year:.1f} years old"
    if turbine.turbine.failed[index]:
        return f"{line}, and has failed."
    if evidence := turbine.turbine.forecasts.get(index):
        span = wording.life_range(turbine.remaining_life[part.name])
        line += f"; a {evidence.kind} puts its failure from {span}"
    else:
        median = wording.number(part.median_life / periods_a_year, 2)
        line += f", against a median life of {median}, with no finding"
    until = "the visit" if turbine.period else "the end"
    line += f". Its chance of failing before {until} is {wording.percent(part.chance_of_failing)}."
    if booked := turbine.booked_days.get(part.name):
        return f"{line} It is booked for {booked}."
    if not turbine.period:
        return line
    if turbine.likely_failure and part.name in turbine.likely_failure.components:
        return f"{line} It is on the list in case it lasts until then."
    if part.is_listed:
        return f"{line} It is on the list: a new one costs less than the risk of keeping it."
    why = plan.run_to_failure.get(part.name, "the life left in it is worth more than the risk")
    return f"{line} It is off the list: {why}."


def _extras(turbine: TurbinePlan, options: Alternatives) -> dict[str, Estimate]:
    """Return what each other choice adds, by its name."""
    extras = {
        _coming_in(turbine, period): Estimate(extra, options.error_by_period.get(period))
        for period, extra in options.extra_by_period.items()
    }
    if options.extra_if_skipped is not None:
        extras[_skipping(turbine)] = Estimate(options.extra_if_skipped, options.error_if_skipped)
    for part in options.parts:
        if part.extra_if_changed is not None:
            choice = f"{'Drop' if part.is_listed else 'Add'} {part.name}"
            extras[choice] = Estimate(part.extra_if_changed, part.standard_error)
    return extras


def _clearly_better(turbine: TurbinePlan, extras: dict[str, Estimate]) -> str | None:
    """Name the cheapest of the choices that beat the advice, if any do."""
    better = [choice for choice, extra in extras.items() if turbine.is_beaten_by(extra)]
    best = min(better, key=lambda choice: extras[choice].mean, default=None)
    return best and best[0].lower() + best[1:]


def _table(plan: Plan, turbine: TurbinePlan, extras: dict[str, Estimate]) -> TextTable:
    largest = max((abs(extra.mean) for extra in extras.values()), default=0)
    like = max(largest, turbine.slack)  # so that next to nothing is shown as zero
    rows = [[choice, wording.estimate(extra, 4, like)] for choice, extra in extras.items()]
    return TextTable(["Instead", wording.in_currency(">Extra cost", plan.spec)], rows)


def _coming_in(turbine: TurbinePlan, period: int) -> str:
    when = wording.when(turbine.days, period)
    if not turbine.period:
        return f"Come in {when}"
    return f"Come {'earlier' if period < turbine.period else 'later'}, in {when}"


def _skipping(turbine: TurbinePlan) -> str:
    if turbine.campaign:
        return "Leave it off this campaign"
    return "Never repair it" if turbine.is_down else "Skip the visit, and wait for a failure"
