"""The lifecycle planner's heuristics. Each was tuned on test cases, and none is derived.

docs/performance.md measures how far they leave the planner from the optimum.
"""

from wmplan.domain.problem import Problem

MOST_CLOSE_CALLS = 3  # that are priced at one visit
_CLOSE_CALL = 0.25  # of a mobilization; pricing wider margins gains nothing


def share_of_a_planned_visit(parts: int) -> float:
    """Return the share of a mobilization that one part expects to pay when it is planned.

    A heuristic: a failure calls the crew by itself, but about half the parts share a planned visit.
    """
    return 2 / (parts + 1)


def close_call_margin(problem: Problem) -> float:
    """Return the margin within which a part's place on a visit's list is priced both ways.

    A heuristic: a virtual cost only guesses at how its part will share later visits, so it can be
    wrong by a part of a mobilization. A lone part shares nothing, and its virtual cost is exact.
    """
    if problem.parts == 1:
        return 0.0
    dearer_visit = max(problem.mobilization.mean(), problem.corrective_mobilization.mean())
    return _CLOSE_CALL * dearer_visit
