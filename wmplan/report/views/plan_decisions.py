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
    for campaign in plan.whole.campaigns:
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
            *_about_booking(plan.spec, decision, campaigns[farm]),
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
    spec: Spec, decision: BookingDecision, campaigns: list[CampaignPlan]
) -> list[str]:
    """Say what booking now saves, or else why to wait, beside what is booked."""
    booked = [
        f"{wording.when(campaign.days, campaign.period)} is booked; today's best list is "
        f"{_work(spec, campaign)}."
        for campaign in campaigns
        if campaign.status is CampaignStatus.BOOKED
    ]
    for campaign in campaigns:
        if campaign.status is CampaignStatus.BOOK_NOW:
            return [*_book_now(spec, decision, campaign), *booked]
    return [*booked, _do_not_book_yet(spec, decision, campaigns)]


def _book_now(spec: Spec, decision: BookingDecision, campaign: CampaignPlan) -> Iterator[str]:
    yield _from_which_day(spec, decision, campaign)
    if decision.is_forced:
        yield "A failed turbine cannot wait, since no `revenue` says what that would lose."
    elif decision.is_tie:
        yield "It is a tie: waiting for a later date would cost about the same."
    elif decision.saves is not None:
        yield f"Booking now saves {_saved(spec, decision)} against waiting for a later date."


def _from_which_day(spec: Spec, decision: BookingDecision, campaign: CampaignPlan) -> str:
    day = campaign.days.start(campaign.period)
    if not campaign.turbines:
        return f"Book today, for {day}: the later in its period, the more failures it serves."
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
    sentences.append(_next_campaign(decision, campaigns))
    return " ".join(sentences)


def _saved(spec: Spec, decision: BookingDecision) -> str:
    assert decision.saves is not None
    return wording.estimated_money(
        Estimate(decision.saves, decision.saves_standard_error or None), spec, 2
    )


def _next_campaign(decision: BookingDecision, campaigns: list[CampaignPlan]) -> str:
    early, likely, late = (
        wording.when(decision.days, period) if period else None for period in decision.likely
    )
    if not (early and likely):
        return "Most likely no further campaign will pay."
    span = "" if early == late else f" (from {early} to {late or 'never'}, four times in five)"
    forecast = f"The next campaign is likely for {likely}{span}"
    if decision.likely_needs_a_failure:
        return f"{forecast}. That date hangs on further failures, so it has no deadline yet."
    if any(
        campaign.is_forecast and campaign.period == decision.likely[1] for campaign in campaigns
    ):
        return f"{forecast}."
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
    work = wording.parts_by_turbine(campaign.turbines)
    return wording.campaign_list(work, campaign.cash, campaign, spec)
