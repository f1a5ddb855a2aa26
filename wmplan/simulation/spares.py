"""The stock of spares that failures need, when one is ordered for each that is used."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.estimate import Estimate

SERVICE_LEVEL = 0.95


@dataclass(frozen=True)
class Demand:
    """The failures of one type's component, over all runs. Planned work is ordered ahead."""

    run: Ints
    time: Floats  # in periods

    def __add__(self, other: "Demand") -> "Demand":
        return Demand(np.append(self.run, other.run), np.append(self.time, other.time))

    def least_stock(self, delivery: float) -> tuple[int, Estimate]:
        """The least with which enough failures find a spare, and the share that then does.

        A failure finds one if fewer than the stock are still on their way.
        """
        if not len(self.run) or not delivery:
            return 0, Estimate(1.0, 0.0)
        apart = self.time.max() + delivery + 1  # so that no run's orders reach into the next
        order = np.argsort(moments := self.run * apart + self.time)
        moments = moments[order]
        on_order = np.arange(len(moments)) - moments.searchsorted(moments - delivery)
        stock = 1 + int(np.quantile(on_order, SERVICE_LEVEL, method="inverted_cdf"))
        share = float(np.mean(on_order < stock))
        # Failures within a run depend on each other, so the error comes from whole runs.
        by_run = np.bincount(self.run[order], (on_order < stock) - share)
        error = float(np.sqrt(by_run @ by_run) / len(moments)) if len(by_run) > 1 else None
        return stock, Estimate(share, error)
