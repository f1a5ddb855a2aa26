"""The three experiments of Bakir, Yildirim and Ursavas, on synthetic farms."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from wmplan.api.farm_simulate import FarmOutcome, farm_simulate
from wmplan.domain.estimate import Estimate
from wmplan.inputs.spec.load import load_spec
from wmplan.papers.cells import Published, Value
from wmplan.papers.synthetic import write_farms
from wmplan.parallel import Workers

_PRICES = ("12.5", "25", "37.5", "50")  # $/MWh; the synthetic revenue is that of the first
_PART_COSTS = {"gearbox": 38_000, "rotor": 28_000, "generator": 25_000, "bearing": 15_000}
_SENSING = ("sc-cbm1", "sc-cbm2", "bc-cbom1", "bc-cbom2")
_FAR_LESS = 0.9  # of the profit


class Experiments:
    def __init__(self, workers: Workers, runs: int = 3, length: int = 320, **size: int) -> None:
        def simulate(
            *settings: str, policies: tuple[str, ...] = ("mc-cbom",)
        ) -> dict[str, FarmOutcome]:
            spec = load_spec(path, settings=settings)
            result = farm_simulate(
                spec,
                policies=policies,
                runs=runs,
                length=length,
                jobs=workers.jobs,
                scheduler=workers.scheduler,
                progress=workers.progress,
            )
            return {each.name: each for each in result.policies}

        with TemporaryDirectory() as folder:
            path = write_farms(Path(folder), **size)
            self._by_policy = simulate(policies=())
            self._by_price = {_PRICES[0]: self._by_policy["mc-cbom"]}
            for price in _PRICES[1:]:
                revenue = f"{540 * float(price) / 12.5} per day"
                self._by_price[price] = simulate(
                    *(f"farms.farm{n}.revenue={revenue}" for n in (1, 2, 3))
                )["mc-cbom"]
            costs = [
                f"components.{name}.{kind}_cost={cost * ratio}"
                for name, cost in _PART_COSTS.items()
                for kind, ratio in (("preventive", 1), ("corrective", 1.5))
            ]
            self._by_part = simulate(*costs)["mc-cbom"].components

    def cell(self, cell: Published) -> Value | Estimate:
        if cell.table == "Findings":
            return "holds" if self._findings()[cell.row]() else "fails"
        if cell.table == "5":
            return self._by_part[cell.column][cell.row]
        outcome = (self._by_price if cell.table == "4" else self._by_policy)[cell.column]
        name, _, unit = cell.row.partition(", ")
        figure = (outcome.figures | outcome.expenditure_by_kind)[name.replace(" ", "_")]
        return figure.scaled({"$M": 1e-6, "%": 100, "": 1}[unit])

    def _findings(self) -> dict[str, Callable[[], bool]]:
        def behind(*names: str) -> bool:
            """By more than two standard errors, on the same lives."""
            gaps = [self._by_policy[name].figures["shortfall"] for name in names]
            leads = self._by_policy["mc-cbom"].figures["shortfall"].mean == 0
            return leads and all(gap.mean > 2 * (gap.standard_error or 0) for gap in gaps)

        def profit(name: str) -> float:
            return self._by_policy[name].figures["net_profit"].mean

        def rises(values: list[Estimate]) -> bool:
            return all(one.mean < other.mean for one, other in pairwise(values))

        def by_price(figure: str) -> list[Estimate]:
            return [outcome.figures[figure] for outcome in self._by_price.values()]

        def by_part(figure: str) -> list[Estimate]:
            return [self._by_part[name][figure] for name in ("gearbox", "bearing")]

        return {
            "MC-CBOM earns the most": lambda: behind(*_SENSING, "periodic", "reactive"),
            "single-component policies earn less": lambda: behind(*_SENSING[:2]),
            "batched policies earn less": lambda: behind(*_SENSING[2:]),
            "batched earns less than single-component": lambda: (
                max(map(profit, _SENSING[2:])) < min(map(profit, _SENSING[:2]))
            ),
            "periodic earns far less": lambda: profit("periodic") < _FAR_LESS * profit("mc-cbom"),
            "reactive earns far less": lambda: profit("reactive") < _FAR_LESS * profit("mc-cbom"),
            "periodic earns less than reactive": lambda: profit("periodic") < profit("reactive"),
            "batches grow with the price": lambda: rises(by_price("batch_size")),
            "availability grows with the price": lambda: rises(by_price("availability")),
            "cheap parts deviate more": lambda: rises(by_part("deviation")),
            "cheap parts initiate fewer visits": lambda: rises(by_part("initiated")[::-1]),
        }
