"""How far a figure may lie from its snapshot on another processor, by the method that gives it.

Dates, counts, names and orders have no tolerance. Nor has a simulation any of its own: its seed
fixes every life, so its figures are plain arithmetic too.
"""

import math

DIGITS = 10  # that a snapshot stores
STORAGE = 0.5 * 10 ** (1 - DIGITS)
# A recursion over 1,000 periods of 1,000 ages, with one rounding each that all fall the same way.
ARITHMETIC = 1e6 * 2.0**-53
# A likelihood is flat at its top, so an error in its height moves the top by the root of that. The
# search stops once the heights agree to 1e-12, and an interval's ends are found closer still.
TOP_OF_A_LIKELIHOOD = math.sqrt(1e-12)
# The campaign planner keeps each turbine's terms in single precision.
SINGLE_PRECISION = 2.0**-23

# These are differences of whole costs, and have those costs' errors however small they are.
DIFFERENCES = {
    *("saving", "saving_p10", "saving_p90", "excess", "shortfall"),
    *("saves", "extra_cost", "extra_if_changed", "extra_if_skipped"),
    *("saves_standard_error", "extra_if_skipped_standard_error"),
}
# These come from the campaign planner's terms, where a plan has any.
PRICED_BY_TERMS = {"decisions", "explanation", "confidence"}


def tolerance(value, path, owners):
    """Return the most by which the figure at `path` may differ.

    `owners` are the records that hold it, from the whole answer down to its own.
    """
    answer, record = owners[0], owners[-1]
    keys = set(path)
    if answer["command"] == "fit life" and keys & {"parameters", "intervals"}:
        return TOP_OF_A_LIKELIHOOD * abs(value)
    size = max(abs(value), 1)  # a chance or a gap is 1 less another number
    if "standard_error" in keys:
        size = max(size, abs(record.get("mean", 0)))
    if keys & DIFFERENCES:
        size = max(size, _whole_cost(answer))
    if answer.get("decisions") and keys & PRICED_BY_TERMS:
        return SINGLE_PRECISION * size
    return STORAGE * abs(value) + ARITHMETIC * size


def _whole_cost(answer):
    """Return the largest total that the answer compares."""
    if answer["command"] == "plan":
        return answer["run_to_failure_cost"]["mean"]
    total = "revenue" if answer["command"] == "farm simulate" else "total_cost"
    return max(policy[total]["mean"] for policy in answer["policies"])
