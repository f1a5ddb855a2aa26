"""Dynamic programming over all ages of all parts: the true optimum, and a policy's true cost."""

from itertools import product

import numpy as np


def full_dp(problem, ages, policy=None):
    """The expected cost of the remaining life, at best or under `policy`.

    At time t, index i along a part's axis means age i; index t means the original part.
    """
    parts, last = problem.parts, problem.periods
    subsets = np.array(list(product([False, True], repeat=parts)))
    value = np.zeros((last + 1,) * parts)
    for now in range(last - 1, -1, -1):
        period = now + 1
        index = np.indices((now + 1,) * parts).reshape(parts, -1).T
        age = np.where(index == now, np.array(ages) + now, index)
        fails = np.stack(
            [
                1 - np.exp(life.log_survival(age[:, j] + 1.0) - life.log_survival(age[:, j] + 0.0))
                for j, life in enumerate(problem.lifetimes)
            ],
            axis=1,
        )

        def cost(failed, replaced, period=period, age=age, index=index, value=value):
            replaced = replaced & ~failed
            preventive = problem.preventive[:, period] + problem.value_loss * (age + 1)
            paid = (replaced * preventive).sum(axis=1) + problem.corrective[failed, period].sum()
            if failed.any():
                paid = paid + problem.corrective_mobilization[period]
            else:
                paid = paid + problem.mobilization[period] * replaced.any(axis=-1)
            return paid + value[tuple(np.where(failed | replaced, 0, index + 1).T)]

        if policy:
            visit, booked = policy.next_visit(now, age)
            booked = booked & (visit == period)[:, None]
        expected = 0
        for failed in subsets:
            if not policy:
                outcome = np.min([cost(failed, replaced) for replaced in subsets], axis=0)
            elif failed.any():
                broken = np.broadcast_to(failed, age.shape)
                outcome = cost(failed, policy.at_failure(period, age + 1, broken, booked))
            else:
                outcome = cost(failed, booked)
            expected = expected + np.where(failed, fails, 1 - fails).prod(axis=1) * outcome
        value = problem.discount * expected.reshape((now + 1,) * parts)
    return value.item()
