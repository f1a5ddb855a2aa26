"""Block calendars when repairs may wait: branch and bound over each part and date.

The bound is the joint chain, with planned work left free on the dates that are not settled yet.
"""

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.errors import InputError
from wmplan.planners.certificate import PROOF_TOLERANCE, Certificate, is_closed
from wmplan.planners.periodic.joint import BARRED, FORCED, FREE, Chain
from wmplan.planners.periodic.joint_age import UNREACHED, usual_oldest
from wmplan.planners.periodic.model import PeriodicProblem, whole_life
from wmplan.planners.periodic.rules import Thresholds

_BATCH_STATES = 60_000
_LEAST_SECONDS = 1.0  # a calendar needs a price, even after the time limit


def price_with_delay(problem: PeriodicProblem, calendar: Bools, deadline: Deadline) -> Certificate:
    """The cost of a calendar, with each repair made at its best time.

    A part with no dates is followed to ever greater ages, while they matter and time allows.
    """
    deadline = Deadline(max(deadline.remaining, _LEAST_SECONDS))
    settled = np.where(calendar, FORCED, BARRED)[..., None]
    gaps = [
        np.diff(dates, append=dates[:1] + problem.length) for dates in map(np.flatnonzero, calendar)
    ]
    low, high = 0.0, np.inf
    for unreached in (1e-2, 1e-5, UNREACHED):
        oldest = [
            own.max() if len(own) else whole_life(lifetime).age_at(unreached)
            for lifetime, own in zip(problem.lifetimes, gaps, strict=True)
        ]
        try:
            chain = Chain(problem, oldest)
        except InputError:
            if high == np.inf:
                raise
            break
        upper = chain.iterate(deadline, optimistic=False, calendars=settled)
        lower = chain.iterate(deadline, optimistic=True, values=upper.values, calendars=settled)
        low, high = max(low, float(lower.low[0])), min(high, float(upper.high[0]))
        if is_closed(high, low) or deadline.passed:
            break
    return Certificate(high, low)


def bounding_chain(problem: PeriodicProblem) -> Chain:
    return Chain(problem, [usual_oldest(problem, part) for part in range(problem.parts)])


def best_delayed_blocks(
    problem: PeriodicProblem, start: Bools, deadline: Deadline
) -> tuple[Thresholds, Certificate]:
    """`start` is a good calendar, such as the best one without delay."""
    chain = bounding_chain(problem)
    best, cost, unproved = start, np.inf, np.inf

    def offer(calendar: Bools) -> None:
        nonlocal best, cost, unproved
        price = price_with_delay(problem, calendar, deadline.share(0.3))
        unproved = min(unproved, price.lower_bound)
        if price.cost < cost:
            best, cost = calendar, price.cost

    offer(start)
    cheapest = int((problem.mobilization + problem.preventive.sum(axis=0)).argmin())
    dates = (cheapest + np.arange(problem.length)) % problem.length
    order = [(part, date) for date in dates for part in range(problem.parts)]
    batch = max(1, _BATCH_STATES // int(np.prod(chain.shape)))

    free = np.full((problem.parts, problem.length, 1), FREE)
    root = chain.iterate(deadline, optimistic=True, calendars=free)
    stack: list[tuple[int, Ints, Floats, Floats]] = [(0, free, root.values, root.low)]
    while stack and not deadline.passed:
        depth, calendars, values, bounds = stack.pop()
        if depth == len(order):
            for index in np.argsort(bounds):
                if bounds[index] < cost and not deadline.passed:
                    offer(calendars[..., index] == FORCED)
                else:
                    unproved = min(unproved, float(bounds[index]))
            continue
        count = len(bounds)
        calendars = np.tile(calendars, 2)
        calendars[order[depth]] = np.repeat([FORCED, BARRED], count)
        target = cost * (1 - PROOF_TOLERANCE)
        solved = chain.iterate(
            deadline, optimistic=True, values=np.tile(values, 2), calendars=calendars, target=target
        )
        bounds = np.maximum(solved.low, np.tile(bounds, 2))
        alive = bounds < target
        if problem.repeat == 1 and depth == problem.parts - 1:
            # Without seasons, every calendar can be turned to have a visit on the first date.
            alive &= (calendars == FORCED).any(axis=(0, 1))
            offer(np.zeros_like(start))
        kept = np.flatnonzero(alive)[np.argsort(-solved.high[alive])]
        for at in range(0, len(kept), batch):
            some = kept[at : at + batch]
            stack.append((depth + 1, calendars[..., some], solved.values[..., some], bounds[some]))
    bound = min([cost, unproved, *(float(bounds.min()) for *_, bounds in stack)])
    rule = Thresholds.on_dates(best).turned_early(problem.repeat)
    return rule, Certificate(cost, max(bound, 0), deadline.passed)
