"""The fast methods beside the papers' formulations, where no other section compares them."""

from functools import partial

import standing
from harness import Bench, papers_turbine

import wmplan


def compare(bench: Bench) -> None:
    """Beside the papers' formulations in OR-Tools, solve time"""

    def visit(spec, **options):
        return wmplan.nextpm(spec, **options).turbines[0].cost_per_period

    def calendar(spec, **options):
        return wmplan.pmspic(spec, **options).calendars["turbine"].certificate.cost

    def rule(spec, **options):
        return wmplan.periodic(spec, **options).policies[0].certificate.cost

    pair = standing.keys([standing.CHEAP, standing.DEAR], 0.3)
    cases = {
        "NextPM, 4 parts": (visit, papers_turbine()),
        "NextPM, 80 parts": (visit, papers_turbine(80)),
        "Renewal, 4 parts": (partial(visit, method="renewal"), papers_turbine()),
        "PMSPIC, 4 parts, quarterly": (calendar, papers_turbine(period="quarter")),
        "Age policy, 2 parts": (partial(rule, policy="age"), pair),
        "Block policy, 2 parts, quarterly": (
            partial(rule, policy="block"),
            pair | {"period": "quarter"},
        ),
    }
    for work, (cost, keys) in cases.items():
        spec = wmplan.load_spec(bench.spec(keys))
        ours, answer = bench.call(partial(cost, spec))
        theirs, other = bench.call(partial(cost, spec, solver="scip"))
        bench.agree(work, answer, other)
        bench.row(
            work,
            f"{ours * 1000:,.0f} ms; OR-Tools {theirs * 1000:,.0f} ms: {theirs / ours:,.1f} times",
        )
