"""Several policies run over a fleet on common lives, in chunks of runs."""

from collections.abc import Mapping, Sequence
from functools import partial

from wmplan.parallel import Workers
from wmplan.simulation.ledger import Accounts, Ledger, Tally
from wmplan.world.policy import GroupPolicy
from wmplan.world.steps import Bill

_CHUNK_RUNS = 25_000
_CHUNK_CELLS = 3_000_000
_CHUNK_TURBINE_PERIODS = 4_800_000


def compare(
    policies: Mapping[str, Sequence[GroupPolicy]],
    accounts: Accounts,
    runs: int,
    seed: int,
    workers: Workers,
) -> dict[str, Tally]:
    """Each policy's tally over the same `runs`, whichever workers do them."""
    cells_each = len(accounts.parts) * (10 * len(accounts.farm_of) + accounts.years - 1)
    cells_each += (accounts.farms - 1) * accounts.years
    # The campaign planner keeps every turbine's outlook for every period.
    kept_each = max(1, accounts.largest_group * len(accounts.year_of))
    size = max(1, min(_CHUNK_RUNS, _CHUNK_CELLS // cells_each, _CHUNK_TURBINE_PERIODS // kept_each))
    chunks = [range(start, min(start + size, runs)) for start in range(0, runs, size)]
    names = [name for _ in chunks for name in policies]
    tasks = [(groups, chunk) for chunk in chunks for groups in policies.values()]
    tallies: dict[str, Tally] = {}
    for name, tally in zip(
        names, workers.map(partial(_run_chunk, accounts, seed), tasks), strict=True
    ):
        if name in tallies:
            tallies[name].add(tally)
        else:
            tallies[name] = tally
    return tallies


def _run_chunk(accounts: Accounts, seed: int, task: tuple[Sequence[GroupPolicy], range]) -> Tally:
    groups, runs = task
    ledger = Ledger(accounts, runs)
    for group in groups:
        for step in group.unfold(runs, seed):
            if isinstance(step, Bill):
                ledger.enter_campaigns(step)
            else:
                ledger.enter(step)
    return ledger.close(seed)
