"""The tables of a plan's campaigns."""

from collections import Counter

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus
from wmplan.errors import listing
from wmplan.report import wording
from wmplan.report.model import Emphasis, TextTable

_EXPECTED_SHOWN = 3  # for each farm; later ones are too uncertain to read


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
    headings = ["Farm", "When", "Status", "Book by", "Turbines", wording.in_currency(">Cash", spec)]
    rows = [
        [
            campaign.farm or "",
            wording.when(campaign.days, campaign.period),
            campaign.status.value,
            _deadline(campaign),
            listing(list(campaign.turbines), 6) or "as failures come",
            wording.likely_cash(campaign.cash, campaign.cash_if_failed),
        ]
        for campaign in shown
    ]
    if any(campaign.lost_revenue for campaign in shown):
        headings.append(">Lost revenue")
        for row, campaign in zip(rows, shown, strict=True):
            row.append(wording.number(campaign.lost_revenue, 3) if campaign.lost_revenue else "")
    if not any(campaign.farm for campaign in shown):
        headings = headings[1:]
        rows = [row[1:] for row in rows]
    emphasis: dict[int, Emphasis] = {
        row: "alert"
        for row, campaign in enumerate(shown)
        if campaign.status is CampaignStatus.BOOK_NOW
    }
    title = "The next campaigns, if nothing more fails"
    if any(campaign.needs_a_failure for campaign in shown):
        title = "The next campaigns, if failures call for one and then nothing more fails"
    return TextTable(headings, rows, title, emphasis, most_rows=30)


def _deadline(campaign: CampaignPlan) -> str:
    if campaign.needs_a_failure:
        return "if more fails"
    return "forecast" if campaign.is_forecast else str(campaign.book_by or "")


def by_farm(plan: Plan) -> TextTable:
    """Return what each farm of a region pays for the nearest campaigns."""
    spec = plan.spec
    regions = set(spec.regions.values())
    rows = [
        [
            campaign.farm or "",
            wording.when(campaign.days, campaign.period),
            share.farm or "",
            str(share.turbines),
            wording.number(share.vessel_cost),
            wording.number(share.cash),
        ]
        for campaign in nearest(plan)
        if campaign.farm in regions
        for share in campaign.farms
    ]
    headings = ["Region", "When", "Farm", ">Turbines", ">Vessel", ">Cash"]
    title = wording.in_currency("Each farm's share, by the turbines served", spec)
    return TextTable(headings, rows, title, most_rows=30)
