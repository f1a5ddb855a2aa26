"""Each farm's decision on booking its vessel, in words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from wmplan.api.plan_results import Plan
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.campaigns import BookingDecision, CampaignPlan, CampaignStatus
from wmplan.domain.plan.turbines import TurbinePlan, VisitStatus
from wmplan.domain.spec import Spec
from wmplan.errors import listing
from wmplan.report import wording

_MOST_FARMS_IN_WORDS = 5


def lines(plan: Plan) -> list[str]:
    """Return each farm's decision. The farms that must book come first."""
    campaigns: dict[str | None, list[CampaignPlan]] = defaultdict(list)
    booked_for_later = [
        each for each in plan.campaigns_not_due if each.status is CampaignStatus.BOOKED
    ]
    for campaign in sorted([*plan.campaigns, *booked_for_later], key=lambda each: each.period):
        campaigns[campaign.farm].append(campaign)
    turbines: dict[str | None, list[TurbinePlan]] = defaultdict(list)
    for turbine in plan.turbines:
        if turbine.decision:
            turbines[turbine.decision.farm].append(turbine)

    decisions = those_that_book_first(plan.due_decisions)
    shown = max(_MOST_FARMS_IN_WORDS, sum(decision.books for decision in decisions))
    told = []
    for decision in decisions[:shown]:
        farm = decision.farm
        sentences = [
            *_about_booking(plan.spec, decision, campaigns[farm], turbines[farm]),
            *_about_failed_turbines(plan.spec, turbines[farm]),
        ]
        told += [f"{farm}: {sentence}" if farm else sentence for sentence in sentences]
    if rest := decisions[shown:]:
        told.append(f"{listing([decision.farm for decision in rest])}: Do not book yet.")
    return told


def those_that_book_first(decisions: Iterable[BookingDecision]) -> list[BookingDecision]:
    """Return the decisions, with those to book now before the others."""
    return sorted(decisions, key=lambda decision: not decision.books)


def _about_booking(
    spec: Spec,
    decision: BookingDecision,
    campaigns: list[CampaignPlan],
    turbines: list[TurbinePlan],
) -> list[str]:
    """Say what to book now and then what is booked, or else what is booked and then to wait."""
    booked = [
        f"{wording.when(campaign.days, campaign.period)} is booked; today's best list is "
        f"{_work(spec, campaign)}."
        for campaign in campaigns
        if campaign.status is CampaignStatus.BOOKED
    ]
    for campaign in campaigns:
        if campaign.status is CampaignStatus.BOOK_NOW:
            near = [plan for plan in turbines if plan.is_to_order_today or not _is_expected(plan)]
            return [*_book_now(spec, decision, campaign), *booked, *_parts_to_order(spec, near)]
    wait = _do_not_book_yet(spec, decision, campaigns)
    return [*booked, wait, *_parts_to_order(spec, turbines)]


def _is_expected(plan: TurbinePlan) -> bool:
    return bool(plan.campaign and plan.campaign.status is CampaignStatus.EXPECTED)


def _book_now(spec: Spec, decision: BookingDecision, campaign: CampaignPlan) -> Iterator[str]:
    when = wording.when(campaign.days, campaign.period)
    yield f"Book now for {when}: {_work(spec, campaign)}."
    yield _from_which_day(spec, decision, campaign)
    if decision.is_forced:
        yield "A failed turbine cannot wait, since no `revenue` says what that would lose."
    elif decision.is_tie:
        yield "It is a tie: waiting for a later date would cost about the same."
    elif decision.saves is not None:
        yield f"Booking now saves {_saved(spec, decision)} against waiting for a later date."


def _from_which_day(spec: Spec, decision: BookingDecision, campaign: CampaignPlan) -> str:
    day = campaign.days.start(campaign.period)
    if decision.crane_by > spec.calendar.as_of:
        return (
            f"Book today, and the work can start on {day}. The crane itself could be booked until "
            f"{decision.crane_by}."
        )
    if day == campaign.days.parts_ready and day > campaign.days.ready:
        return f"Book today, and the work can start on {day}, when its parts are there."
    return f"Book today, and the crane can come from {day}."


def _do_not_book_yet(spec: Spec, decision: BookingDecision, campaigns: list[CampaignPlan]) -> str:
    has_booked = any(campaign.status is CampaignStatus.BOOKED for campaign in campaigns)
    sentences = ["Do not book another yet." if has_booked else "Do not book yet."]
    when = wording.when(decision.days, decision.period)
    if decision.is_tie:
        sentences.append(f"It is a tie: booking {when} would cost about the same.")
    elif decision.saves is not None:
        sentences.append(f"Waiting saves {_saved(spec, decision)} against booking {when}.")
    elif decision.is_open:
        sentences.append(f"A failure in the coming days would make {when} worth booking.")
    elif decision.period in decision.closed:
        sentences.append(f"The crane cannot come in {when}, which is closed.")
    sentences.append(_next_campaign(decision))
    return " ".join(sentences)


def _parts_to_order(spec: Spec, turbines: list[TurbinePlan]) -> list[str]:
    """Give the first deadline for parts that booking the crane does not meet."""
    waiting = [plan for plan in turbines if plan.has_its_own_deadline]
    first = min((plan.parts_by for plan in waiting if plan.parts_by), default=None)
    if first is None:
        return []
    ids: dict[date, list[str]] = defaultdict(list)  # by the day of their work
    for plan in waiting:
        if plan.period and plan.parts_by == first:
            ids[plan.days.start(plan.period)].append(plan.turbine.id)
    by = "today" if first == spec.calendar.as_of else f"by {first}"
    work = ", and ".join(f"on {listing(ids[day], 6)} for {day}" for day in sorted(ids))
    return [f"Parts take time to come, so book the work {by}: {work}."]


def _saved(spec: Spec, decision: BookingDecision) -> str:
    assert decision.saves is not None
    return wording.estimated_money(
        Estimate(decision.saves, decision.saves_standard_error or None), spec, 2
    )


def _next_campaign(decision: BookingDecision) -> str:
    early, likely, late = (
        wording.when(decision.days, period) if period else None for period in decision.likely
    )
    if not (early and likely):
        return "Most likely no further campaign will pay."
    span = "" if early == late else f" (from {early} to {late or 'never'}, four times in five)"
    forecast = f"The next campaign is likely for {likely}{span}"
    if decision.likely_needs_a_failure:
        return f"{forecast}. That date hangs on further failures, so it has no deadline yet."
    return f"{forecast}, to be booked by {decision.likely_book_by}."


def _about_failed_turbines(spec: Spec, turbines: list[TurbinePlan]) -> Iterator[str]:
    waiting: dict[date, list[TurbinePlan]] = defaultdict(list)  # by the day of their repair
    given_up = []
    for plan in turbines:
        if plan.status is VisitStatus.FAILED:  # it is repaired today
            continue
        if plan.repair and plan.period:
            waiting[plan.days.start(plan.period)].append(plan)
        elif plan.repair:
            given_up.append(plan.turbine.id)
    for day, plans in sorted(waiting.items()):
        yield _standing_still(spec, plans, day)
    if given_up:
        yield f"Not worth repairing: {listing(given_up, 6)}."


def _standing_still(spec: Spec, plans: list[TurbinePlan], day: date) -> str:
    ids = listing([plan.turbine.id for plan in plans], 6)
    campaign = plans[0].campaign
    # A firm campaign is quoted with its lost revenue, which holds this.
    if not (campaign and campaign.status is CampaignStatus.EXPECTED):
        return f"Standing still, to be repaired from {day}: {ids}."
    lost = wording.money(sum(plan.repair.lost_revenue for plan in plans if plan.repair), spec)
    if not campaign.needs_a_failure:
        return f"Standing still, to be repaired from {day}: {ids}, losing {lost}."
    when = wording.when(campaign.days, campaign.period)
    return f"Standing still until more work makes a crane pay: {ids}, losing {lost} by {when}."


def _work(spec: Spec, campaign: CampaignPlan) -> str:
    if not campaign.turbines:
        cash = wording.money(campaign.cash, spec)
        return f"the turbines that will have failed by then, at {cash} for the vessel"
    listed = [f"{id} ({', '.join(parts)})" for id, parts in campaign.turbines.items()]
    price = wording.cash_and_lost_revenue(campaign.cash, campaign.lost_revenue, spec)
    if campaign.cash_if_failed:
        likely = wording.money(campaign.cash_if_failed, spec)
        price += f"; expect {likely} in cash, though, as a part will probably fail first"
    return f"{listing(listed, 4)}, at {price}"
