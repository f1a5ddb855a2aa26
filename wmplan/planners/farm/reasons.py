"""Why each part is worked on when it is."""

import numpy as np

from wmplan.domain.arrays import Bools
from wmplan.planners.farm.problem import FarmProblem, Schedule


def leads_its_visit(problem: FarmProblem, schedule: Schedule) -> Bools:
    """For each part, whether it is the most urgent of its turbine visit."""
    work, parts = schedule.work, np.arange(problem.parts)
    urgency = np.where(problem.failed, -1, problem.own_best) * problem.parts + parts
    same_visit = work[:, :, None] == work[:, None]
    return urgency == np.where(same_visit, urgency[:, None], urgency.max() + 1).min(axis=2)


def is_due(problem: FarmProblem, schedule: Schedule) -> Bools:
    """A part that neither leads its visit nor has reached its own best period is only grouped."""
    reached = np.minimum(problem.own_best, problem.deadline) <= schedule.work
    return reached | leads_its_visit(problem, schedule)
