"""The lifetimes that a spec learns from its turbines' histories."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from wmplan.domain.calendar import Duration
from wmplan.domain.history.events import History, Replaced
from wmplan.domain.history.lives import watch_of
from wmplan.domain.learning import USUAL_MEDIAN_YEARS, USUAL_SHAPE, Learned, Prior
from wmplan.errors import listing
from wmplan.fitting.life import Lives
from wmplan.fitting.prior import learn
from wmplan.inputs.records.log_lives import LogRows, doubt_unsaid_kinds, lives_in
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import LogSection
from wmplan.inputs.spec.types import TypeKeys, Types

Lifetimes = dict[tuple[str | None, str], Learned]  # by type and component
_YEAR = Duration(1, "year").days


def learn_lifetimes(
    context: Context,
    histories: Iterable[tuple[TypeKeys, History]],
    types: Types,
    rows: LogRows,
    journal_begins: date | None,
) -> Lifetimes:
    """Learn each lifetime in years, from the turbines' histories up to the planning date."""
    sharing = _types_by_lifetime(types)
    if not sharing:
        return {}
    components = list(dict.fromkeys(name for _, name in sharing))
    log = context.spec.replacements
    since = _records_begin(log, journal_begins)
    if log is None and journal_begins is None:
        context.warn(
            f"the spec has no `replacements`, so the lives of {listing(components)} rest on the "
            "prior alone; add the log, which may be just a header if nothing was ever replaced"
        )
        histories = []  # without a log, an old turbine is no evidence that its parts have lasted
    known = [(keys.name, history.known_on(context.calendar.as_of)) for keys, history in histories]
    lifetimes: Lifetimes = {}
    used: set[Replaced] = set()
    for (owner, name), alike in sharing.items():
        type_names = {keys.name for keys in alike}
        watched = [history for type_name, history in known if type_name in type_names]
        stated = getattr(alike[0].components[name].lifetime, "learn")  # noqa: B009 (it is generated)
        prior = prior_in("year", stated.median, stated.shape)
        learned = learn(_lives(context, watched, name, rows, since, used), prior)
        if learned.contradicts_prior:
            context.warn(contradiction(f"{name} of {owner}" if owner else name, learned, "years"))
        lifetimes |= {(type_name, name): learned for type_name in type_names}

    doubt_unsaid_kinds([row for event, row in rows.items() if event in used])
    logged = [event for _, history in known for event in history.of(Replaced) if event in rows]
    replaced = {event.component for event in logged}
    unseen = [name for name in components if name not in replaced]
    if logged and unseen:
        context.warn(
            f"the log has no replacement of {listing(unseen)}, which was taken to mean that none "
            "has failed; if the log does not cover them, state their lifetimes"
        )
    for table in {rows[event].table for event in logged}:
        context.document.warnings += table.warnings
    return lifetimes


def prior_in(
    unit: str, median: tuple[Duration, Duration] | None, shape: tuple[float, float] | None
) -> Prior:
    ends = median or [Duration(years, "year") for years in USUAL_MEDIAN_YEARS]
    low, high = (end.days / Duration(1, unit).days for end in ends)
    return Prior((low, high), shape or USUAL_SHAPE)


def contradiction(name: str, learned: Learned, unit: str) -> str:
    (low, high), (flattest, steepest) = learned.prior.median, learned.prior.shape
    return (
        f"{name}: the records contradict the prior of a median of {low:,.4g} to {high:,.4g} {unit} "
        f"and a shape of {flattest:.3g} to {steepest:.3g}; widen it, or check that the log is "
        "complete and holds only replacements"
    )


def _types_by_lifetime(types: Types) -> dict[tuple[str | None, str], list[TypeKeys]]:
    """Return the types that share each learned lifetime, by its stating type and component."""
    sharing: dict[tuple[str | None, str], list[TypeKeys]] = defaultdict(list)
    for keys in types.keys.values():
        for name, part in keys.components.items():
            if getattr(part.lifetime, "learn", None):
                owner = keys.name if keys.states(name, "lifetime") else None
                sharing[owner, name].append(keys)
    return sharing


def _records_begin(log: object, journal_begins: date | None) -> date | None:
    """Return the day from which every failure is on record. None is from commissioning.

    A journal says nothing of the years before its first row.
    """
    if log is None:
        return journal_begins
    since = log.since if isinstance(log, LogSection) else None
    return min(since, journal_begins or since) if since else None


def _lives(
    context: Context,
    histories: list[History],
    component: str,
    rows: LogRows,
    since: date | None,
    used: set[Replaced],
) -> Lives:
    """Return one component's observed lives in years, and add their replacements to `used`."""
    calendar = context.calendar
    watches = [
        watch
        for history in histories
        if (watch := watch_of(history, component, since, calendar.as_of, calendar.period))
    ]
    used.update(event for watch in watches for event in watch.replacements)
    return lives_in(watches, rows).scaled(1 / _YEAR).merged()
