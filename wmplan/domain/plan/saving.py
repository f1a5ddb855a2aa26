"""What a plan saves against running to failure, and how sure that is."""

from dataclasses import dataclass

from wmplan.domain.estimate import Estimate
from wmplan.domain.fleet import Fleet

_FAIR_CHANCE = 0.75
_TRIFLE = 0.001  # of the cost
_SLIGHT_SAVING = 0.02  # of the cost: no more than the planner's own error with monitoring


@dataclass(frozen=True)
class Saving:
    """The plan's expected cost, that of running to failure, and their difference."""

    expected_cost: Estimate
    run_to_failure_cost: Estimate
    saving: Estimate
    lives: int
    sampled_turbines: int | None  # None: all were simulated

    @property
    def is_tie(self) -> bool:
        """Whether the saving is within its noise, or a trifle beside the cost."""
        return not self.saving.is_clear_of(_TRIFLE * self.run_to_failure_cost.mean)

    @property
    def share(self) -> float | None:
        """The saving as a share of the cost of running to failure, if that has any."""
        unplanned = self.run_to_failure_cost.mean
        return self.saving.mean / unplanned if unplanned else None


@dataclass(frozen=True)
class Confidence:
    """How sure a plan's saving is, given what is not known of the lifetimes."""

    beats_run_to_failure: float  # a chance
    saving_p10: float
    saving_p90: float
    replacing_by_age_pays: float | None  # a chance; None where nothing is replaced by age

    @property
    def chance_to_quote(self) -> float:
        """The chance of beating running to failure, short of a certainty that no draws show."""
        return min(max(self.beats_run_to_failure, 0.01), 0.99)

    @property
    def is_too_thin(self) -> bool:
        """Whether the evidence is too thin for replacing by age, as it is where that never pays."""
        return min(self.beats_run_to_failure, self.replacing_by_age_pays or 0) < _FAIR_CHANCE


def monitoring_is_enough(fleet: Fleet, saving: Saving) -> bool:
    """Tell whether alarms leave next to nothing for replacing by age to save."""
    parts = (part for of_type in fleet.by_type() for part in of_type.design.components)
    is_monitored = any(part.monitoring for part in parts)
    is_by_age_alone = not any(turbine.forecasts for turbine in fleet.in_service)
    is_slight = saving.saving.mean < _SLIGHT_SAVING * saving.run_to_failure_cost.mean
    return is_monitored and is_by_age_alone and is_slight
