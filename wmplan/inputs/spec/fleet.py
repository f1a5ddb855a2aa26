"""Each turbine's state on the planning date."""

from datetime import date

from wmplan import limits
from wmplan.domain.calendar import Duration, nearest
from wmplan.domain.fleet import Service, Turbine
from wmplan.errors import Doubt
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.design import Designs
from wmplan.inputs.spec.register import TurbineEntry


def build_fleet(
    context: Context, entries: list[TurbineEntry], designs: Designs
) -> tuple[Turbine, ...]:
    _warn_of_undated_ages(context, entries)
    turbines = tuple(_turbine(context, entry, designs) for entry in entries)
    for turbine in {(id(each.design), each.farm): each for each in turbines}.values():
        designs.refuse_unpriced_downtime(turbine.design, turbine.farm)
    return turbines


def _warn_of_undated_ages(context: Context, entries: list[TurbineEntry]) -> None:
    spec = context.spec

    def has_ages(entry: TurbineEntry) -> bool:
        return bool(entry.ages) or any(part.age for part in entry.keys.components.values())

    if spec.as_of is None and any(
        has_ages(each) or not (each.commissioned or spec.commissioned or each.service)
        for each in entries
    ):
        context.warn(
            "the spec has no as_of, so its ages hold on whatever day it is run and never advance; "
            f"add `as_of: {context.calendar.as_of}`"
        )
    if context.calendar.as_of < context.written_on and any(
        has_ages(each) or each.failed for each in entries
    ):
        context.warn(
            f"the planning date is before the spec's as_of, {context.written_on}, so its ages were "
            "wound back, to no less than zero, and its failures were kept"
        )


def _turbine(context: Context, entry: TurbineEntry, designs: Designs) -> Turbine:
    calendar, design = context.calendar, designs.of(entry.keys.name, entry.farm)
    stated = entry.commissioned or context.spec.commissioned
    commissioned = stated or context.written_on
    age = calendar.age(stated) if stated else context.age(Duration(0))
    ages, failed, installed = zip(
        *(_part(context, entry, name, age) for name in entry.keys.components), strict=True
    )
    remaining = max(0, (entry.life or design.life) - age)
    service: Service = "in service"
    if commissioned > calendar.as_of or entry.service == "not commissioned":
        service = "not commissioned"
    elif not remaining or entry.service or (entry.decommissioned or date.max) <= calendar.as_of:
        service = "past its life"
    elif max(ages) > limits.PERIODS.most:
        subject = f"{context.document.path}, the ages of {entry.id}"
        limits.PERIODS.check(max(ages), subject, "check their unit, or use a longer period")
    if entry.decommissioned and service == "in service":
        remaining = min(remaining, max(1, nearest(-calendar.elapsed(entry.decommissioned))))
    model = " ".join(entry.models) or None
    return Turbine(
        entry.id,
        entry.farm,
        commissioned,
        service,
        remaining,
        ages,
        failed,
        installed,
        design,
        model,
    )


def _part(
    context: Context, entry: TurbineEntry, name: str, turbine_age: int
) -> tuple[int, bool, date | None]:
    """Its age, whether it has failed, and its date of installation if that is known."""
    section, calendar = entry.keys.components[name], context.calendar
    replaced, own = entry.last_replaced(name), entry.ages.get(name)
    is_news = replaced is not None and replaced > context.written_on
    failed = name in entry.failed and not is_news
    if replaced:
        if own and not is_news and abs(context.age(own) - calendar.age(replaced)) > 1:
            context.warn(
                Doubt(
                    f"{entry.id}/{name}: `ages` and the log disagree; used the log's {replaced}, "
                    "so drop one"
                )
            )
        return calendar.age(replaced), failed, replaced
    if stated_age := own or section.age:
        return context.age(stated_age), failed, None
    if section.installed:
        return calendar.age(section.installed), failed, section.installed
    return turbine_age, failed, entry.commissioned or context.spec.commissioned
