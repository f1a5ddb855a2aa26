"""A new plan in the form in which it is compared with an earlier one."""

from collections import defaultdict

from wmplan.api.plan_results import Plan, TurbinePlan
from wmplan.domain.calendar import Calendar
from wmplan.domain.changes import Snapshot, TurbineFacts, Work
from wmplan.domain.forecast import Finding


def snapshot(plan: Plan) -> Snapshot:
    """Of a whole plan, before it is cut to the work that is due."""
    calendar, campaigns = plan.spec.calendar, defaultdict(list)
    for each in plan.campaigns:
        names = tuple(f"{id}/{name}" for id, parts in each.turbines.items() for name in parts)
        dates = calendar.start(each.period), calendar.end(each.period)
        campaigns[each.farm].append(Work(each.status, *dates, names))
    return Snapshot(
        as_of=calendar.as_of,
        turbines={each.turbine.id: _facts(calendar, each) for each in plan.turbines},
        campaigns=dict(campaigns),
        learned={
            name: (each.failures, each.lifetime.scale) for name, each in plan.spec.learned.items()
        },
    )


def _facts(calendar: Calendar, plan: TurbinePlan) -> TurbineFacts:
    turbine, work = plan.turbine, None
    if plan.advice and plan.period:
        dates = calendar.start(plan.period), calendar.end(plan.period)
        work = Work(plan.status, *dates, plan.advice.components, plan.book_by)
    evidence = {
        turbine.design.names[part]: (each.kind, each.day if isinstance(each, Finding) else None)
        for part, each in turbine.forecasts.items()
    }
    failed = frozenset(turbine.failed_parts)
    return TurbineFacts(turbine.farm, plan.status, work, failed, evidence, turbine.last_replaced)
