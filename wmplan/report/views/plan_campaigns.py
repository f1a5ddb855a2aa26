"""A plan's campaigns: each decision in words, and their table."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.advice import BookingDecision, CampaignPlan, CampaignStatus
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.errors import listing
from wmplan.report import wording
from wmplan.report.model import Emphasis, TextTable

_EXPECTED_SHOWN = 3  # for each farm; later ones are too uncertain to read
_MOST_FARMS_IN_WORDS = 5


def decision_lines(plan: Plan) -> list[str]:
    """Return each farm's decision in words. The farms that must book come first."""
    campaigns: dict[str | None, list[CampaignPlan]] = defaultdict(list)
    for campaign in plan.campaigns:
        campaigns[campaign.farm].append(campaign)
    turbines: dict[str | None, list[TurbinePlan]] = defaultdict(list)
    for turbine in plan.turbines:
        if turbine.decision:
            turbines[turbine.decision.farm].append(turbine)

    decisions = those_that_book_first(plan.due_decisions)
    shown = max(_MOST_FARMS_IN_WORDS, sum(decision.books for decision in decisions))
    lines = []
    for decision in decisions[:shown]:
        farm = decision.farm
        sentences = [
            *_about_booking(plan.spec, decision, campaigns[farm]),
            *_about_failed_turbines(plan.spec, turbines[farm]),
        ]
        lines += [f"{farm}: {sentence}" if farm else sentence for sentence in sentences]
    if rest := decisions[shown:]:
        lines.append(f"{listing([decision.farm for decision in rest])}: Do not book yet.")
    return lines


def those_that_book_first(decisions: Iterable[BookingDecision]) -> list[BookingDecision]:
    """Return the decisions, with those to book now before the others."""
    return sorted(decisions, key=lambda decision: not decision.books)


def nearest(plan: Plan) -> list[CampaignPlan]:
    """Return the campaigns that are shown: the firm ones, and each farm's first few expected."""
    expected = Counter[str | None]()
    shown = []
    for campaign in plan.campaigns:
        if campaign.status is CampaignStatus.EXPECTED:
            expected[campaign.farm] += 1
            if expected[campaign.farm] > _EXPECTED_SHOWN:
                continue
        shown.append(campaign)
    return shown


def table(plan: Plan) -> TextTable:
    """Return the table of the nearest campaigns."""
    spec = plan.spec
    shown = nearest(plan)
    headings = ["Farm", "When", "Status", "Book by", "Turbines", wording.in_currency(">Cost", spec)]
    rows = [
        [
            campaign.farm or "",
            wording.when(spec.calendar, campaign.period),
            campaign.status.value,
            str(campaign.book_by or ""),
            listing(list(campaign.turbines), 6) or "as failures come",
            wording.number(campaign.cost),
        ]
        for campaign in shown
    ]
    if not any(campaign.farm for campaign in shown):
        headings = headings[1:]
        rows = [row[1:] for row in rows]
    emphasis: dict[int, Emphasis] = {
        row: "alert"
        for row, campaign in enumerate(shown)
        if campaign.status is CampaignStatus.BOOK_NOW
    }
    title = "The next campaigns, if nothing more fails"
    return TextTable(headings, rows, title, emphasis, most_rows=30)


def _about_booking(
    spec: Spec, decision: BookingDecision, campaigns: list[CampaignPlan]
) -> list[str]:
    """Say what to book now and then what is booked, or else what is booked and then to wait."""
    booked = [
        f"{_when(spec, campaign.period)} is booked; today's best list is {_work(spec, campaign)}."
        for campaign in campaigns
        if campaign.status is CampaignStatus.BOOKED
    ]
    for campaign in campaigns:
        if campaign.status is CampaignStatus.BOOK_NOW:
            return [*_book_now(spec, decision, campaign), *booked]
    return [*booked, _do_not_book_yet(spec, decision)]


def _book_now(spec: Spec, decision: BookingDecision, campaign: CampaignPlan) -> Iterator[str]:
    when = _when(spec, campaign.period)
    yield f"Book now for {when}, by {campaign.book_by}, for {_work(spec, campaign)}."
    if decision.books and decision.saves is not None:
        yield f"Booking now saves about {wording.money(decision.saves, spec, 3)} against waiting."


def _do_not_book_yet(spec: Spec, decision: BookingDecision) -> str:
    sentences = ["Do not book yet."]
    if decision.saves is not None:
        saves = wording.money(decision.saves, spec, 3)
        when = _when(spec, decision.period)
        sentences.append(f"Waiting saves about {saves} against booking {when}.")
    sentences.append(_next_campaign(spec, decision))
    return " ".join(sentences)


def _next_campaign(spec: Spec, decision: BookingDecision) -> str:
    early, likely, late = decision.likely
    if not (early and likely):
        return "Most likely no further campaign will pay."
    span = ""
    if early != late:
        last = _when(spec, late) if late else "never"
        span = f" (from {_when(spec, early)} to {last}, four times in five)"
    return (
        f"The next campaign is likely in {_when(spec, likely)}{span}, to be booked by "
        f"{decision.likely_book_by}."
    )


def _about_failed_turbines(spec: Spec, turbines: list[TurbinePlan]) -> Iterator[str]:
    waiting = []
    given_up = []
    lost_revenue = 0.0
    for plan in turbines:
        if plan.repair and plan.period:
            waiting.append(plan.turbine.id)
            lost_revenue += plan.repair.lost_revenue
        elif plan.repair:
            given_up.append(plan.turbine.id)
    if waiting:
        lost = wording.money(lost_revenue, spec)
        yield f"Standing still meanwhile: {listing(waiting, 6)}, losing {lost}."
    if given_up:
        yield f"Not worth repairing: {listing(given_up, 6)}."


def _work(spec: Spec, campaign: CampaignPlan) -> str:
    cost = wording.money(campaign.cost, spec)
    if not campaign.turbines:
        return f"the turbines that will have failed by then, at {cost} for the vessel"
    listed = [f"{id} ({', '.join(parts)})" for id, parts in campaign.turbines.items()]
    return f"{listing(listed, 4)}, at {cost}"


def _when(spec: Spec, period: int) -> str:
    return wording.when(spec.calendar, period)
