"""Each farm's decision on booking its vessel, in words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from wmplan.api.plan_results import Plan
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.advice import BookingDecision, CampaignPlan, CampaignStatus
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.errors import listing
from wmplan.report import wording

_MOST_FARMS_IN_WORDS = 5


def lines(plan: Plan) -> list[str]:
    """Return each farm's decision. The farms that must book come first."""
    campaigns: dict[str | None, list[CampaignPlan]] = defaultdict(list)
    for campaign in plan.campaigns:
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
    """Say what to book now and then what is booked, or else what is booked and then to wait."""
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
    when = wording.when(campaign.days, campaign.period)
    yield f"Book now for {when}: {_work(spec, campaign)}."
    yield f"Book today, and the crane can come from {campaign.days.start(campaign.period)}."
    if decision.is_forced:
        yield "A failed turbine cannot wait, since no `revenue` says what that would lose."
    elif decision.is_tie:
        yield "It is a tie: waiting for a later date would cost about the same."
    elif decision.saves is not None:
        yield f"Booking now saves {_saved(spec, decision)} against waiting for a later date."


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


def _saved(spec: Spec, decision: BookingDecision) -> str:
    assert decision.saves is not None
    return wording.estimated_money(Estimate(decision.saves, decision.saves_standard_error), spec, 2)


def _next_campaign(decision: BookingDecision) -> str:
    early, likely, late = (
        wording.when(decision.days, period) if period else None for period in decision.likely
    )
    if not (early and likely):
        return "Most likely no further campaign will pay."
    span = "" if early == late else f" (from {early} to {late or 'never'}, four times in five)"
    return (
        f"The next campaign is likely in {likely}{span}, to be booked by {decision.likely_book_by}."
    )


def _about_failed_turbines(spec: Spec, turbines: list[TurbinePlan]) -> Iterator[str]:
    quoted = []  # on a campaign whose lost revenue has been told
    waiting = []
    given_up = []
    lost_revenue = 0.0
    for plan in turbines:
        if not plan.repair:
            continue
        if not plan.campaign:
            given_up.append(plan.turbine.id)
        elif plan.campaign.status is CampaignStatus.EXPECTED:
            waiting.append(plan.turbine.id)
            lost_revenue += plan.repair.lost_revenue
        else:
            quoted.append(plan.turbine.id)
    if quoted:
        yield f"Standing still until then, which that lost revenue includes: {listing(quoted, 6)}."
    if waiting:
        lost = wording.money(lost_revenue, spec)
        yield f"Standing still until a later campaign: {listing(waiting, 6)}, losing {lost}."
    if given_up:
        yield f"Not worth repairing: {listing(given_up, 6)}."


def _work(spec: Spec, campaign: CampaignPlan) -> str:
    if not campaign.turbines:
        cash = wording.money(campaign.cash, spec)
        return f"the turbines that will have failed by then, at {cash} for the vessel"
    listed = [f"{id} ({', '.join(parts)})" for id, parts in campaign.turbines.items()]
    price = wording.cash_and_lost_revenue(campaign.cash, campaign.lost_revenue, spec)
    return f"{listing(listed, 4)}, at {price}"
