"""What to do, as the steps that a plan opens with, and the outlook beyond them."""

import shlex

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.actions import Action, ActionKind, ActionReason
from wmplan.domain.plan.future import Lull
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Instruction, TextTable

_YEARS_SHOWN = 5  # on a terminal


def instructions(plan: Plan) -> list[Instruction]:
    """Return each action with its reason and its command."""
    spec = plan.spec
    return [
        Instruction(
            title=_title(spec, action),
            reason=action.why,
            command=shlex.join(["wmplan", "record", str(spec.path), *action.record])
            if action.record and spec.journal
            else "",
            is_routine=action.is_routine,
        )
        for action in plan.actions
    ]


def nothing_to_do(plan: Plan) -> list[str]:
    """Return the line that says so, and when that is likely to change, if there is nothing."""
    if plan.actions:
        return []
    ends = _ends_of(plan.lull, plan.spec) if plan.lull else []
    if not ends:
        return ["Nothing to do."]
    return [f"Nothing to do until {', or '.join(ends)}."]


def outlook(plan: Plan) -> TextTable:
    """Return the table of each year's expected totals."""
    has_campaigns = any(year.campaigns for year in plan.outlook)
    most_cash = max((year.cash.mean for year in plan.outlook), default=0)
    rows = [
        [
            str(year.year),
            wording.estimate(year.failures, 3, like=1),
            *([wording.estimate(year.campaigns, 3, like=1)] if year.campaigns else []),
            wording.estimate(year.cash, 3, like=most_cash),
        ]
        for year in plan.outlook
        if plan.due_by is None
    ]
    cash = wording.in_currency(">Cash", plan.spec)
    headings = ["Year", ">Failures", *([">Campaigns"] if has_campaigns else []), cash]
    title = "The outlook under this plan, on average"
    return TextTable(headings, rows, title, most_rows=_YEARS_SHOWN, whole_in="--format json")


def _ends_of(lull: Lull, spec: Spec) -> list[str]:
    ends = []
    if lull.next_booked and lull.next_booked <= (lull.next_deadline or lull.next_booked):
        ends.append(f"the booked day, {lull.next_booked}")
    elif lull.next_deadline:
        ends.append(f"the next deadline, {lull.next_deadline}")
    early, likely, late = (
        wording.when(spec.calendar, period) if period else None for period in lull.first_failure
    )
    if likely and early != late:
        span = f"from {early} to {late or 'never'}, four times in five"
        ends.append(f"a failure, which is likely by {likely} ({span})")
    elif likely:
        ends.append(f"a failure, which is likely by {likely}")
    elif spec.in_service:
        ends.append("a failure, which may well never come")
    return ends


def _title(spec: Spec, action: Action) -> str:
    work = wording.parts_by_turbine(action.turbines)
    match action.action:
        case ActionKind.BOOK | ActionKind.ORDER:
            title = f"{_what_to_order(spec, action)}: {_priced(spec, action, work)}."
        case ActionKind.CONFIRM:
            title = f"Confirm by {action.by} that this was done: {work}."
        case ActionKind.CANCEL if action.is_of_a_vessel:
            with_its_work = f" with {work}" if work else ""
            title = f"Cancel the crane of {action.date}{with_its_work}{_saving(spec, action)}."
        case ActionKind.CANCEL:
            title = f"Cancel the work of {action.date}: {work}."
        case ActionKind.REVIEW:
            title = f"Review {'your files' if action.reason is ActionReason.DOUBT else work}."
    is_for_a_farm = action.farm and (action.is_of_a_vessel or action.campaign)
    return f"{action.farm}: {title}" if is_for_a_farm else title


def _what_to_order(spec: Spec, action: Action) -> str:
    assert action.date
    today = spec.calendar.as_of
    by = "now" if action.by == today else f"by {action.by}"
    if action.action is ActionKind.ORDER:
        if action.campaign is None:
            return f"Order {by} for the visit of {action.date}"
        comes = action.campaign.days.start(action.campaign.period)
        stay = f", which must stay until {action.date}" if action.date > comes else ""
        return f"Order {by} for the crane of {comes}{stay}"
    if action.date == today and action.reason is ActionReason.FAILURE:
        return "Repair now, and book the crane" if action.is_of_a_vessel else "Repair now"
    if action.campaign:
        return f"Book {by} for {wording.when(action.campaign.days, action.campaign.period)}"
    return f"Book {by} for {action.date}"


def _priced(spec: Spec, action: Action, work: str) -> str:
    assert action.cash is not None
    campaign = action.campaign
    if not (campaign and action.is_of_a_vessel):
        return f"{work}, at {wording.money(action.cash, spec)}"
    return wording.campaign_list(work, action.cash, campaign, spec)


def _saving(spec: Spec, action: Action) -> str:
    saves = action.to_cancel and action.to_cancel.saves
    return f", which saves {wording.estimated_money(saves, spec, 2)}" if saves else ""
