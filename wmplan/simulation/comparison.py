"""Several policies run over a fleet on common lives, in chunks of runs."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Protocol

from wmplan.parallel import Workers
from wmplan.simulation.ledger import Accounts, Ledger, Tally
from wmplan.world.engine import Campaigns, Step
from wmplan.world.trace import TraceEntry

_CHUNK_RUNS = 25_000
_CHUNK_CELLS = 3_000_000
_CHUNK_TURBINE_PERIODS = 4_800_000


class Unit(Protocol):
    """Turbines that can be simulated apart from all others, with their policy."""

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Campaigns]: ...

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        """The first run of a turbine, if it is one of these."""


def compare(
    policies: Mapping[str, Sequence[Unit]],
    accounts: Accounts,
    runs: int,
    seed: int,
    workers: Workers,
) -> dict[str, Tally]:
    """Each policy's tally over the same `runs`, whichever workers do them."""
    cells_each = len(accounts.parts) * (10 * len(accounts.farm_of) + accounts.years - 1)
    cells_each += (accounts.farms - 1) * accounts.years
    # The campaign planner keeps every turbine's terms for every period.
    kept_each = max(1, accounts.largest_farm * len(accounts.year_of))
    size = max(1, min(_CHUNK_RUNS, _CHUNK_CELLS // cells_each, _CHUNK_TURBINE_PERIODS // kept_each))
    chunks = [range(start, min(start + size, runs)) for start in range(0, runs, size)]
    names = [name for _ in chunks for name in policies]
    tasks = [(units, chunk) for chunk in chunks for units in policies.values()]
    tallies: dict[str, Tally] = {}
    for name, tally in zip(
        names, workers.map(partial(_run_chunk, accounts, seed), tasks), strict=True
    ):
        if name in tallies:
            tallies[name].add(tally)
        else:
            tallies[name] = tally
    return tallies


def _run_chunk(accounts: Accounts, seed: int, task: tuple[Sequence[Unit], range]) -> Tally:
    units, runs = task
    ledger = Ledger(accounts, runs)
    for unit in units:
        for step in unit.unfold(runs, seed):
            if isinstance(step, Campaigns):
                ledger.enter_campaigns(step)
            else:
                ledger.enter(step)
    return ledger.close(seed)
