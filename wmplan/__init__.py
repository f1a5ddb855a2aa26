"""Which wind-turbine components to replace, when, and what that saves.

The names in `__all__` are the Python API. They load on first use, so that the command line
starts quickly. All else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.1.0"

_HOMES = {
    "errors": ("InputError", "NoPlanError"),
    "inputs.spec.load": ("load_spec",),
    "domain.spec": ("Spec",),
    "api.result": ("Result",),
    "api.check": ("Check", "check"),
    "api.plan": ("plan",),
    "api.plan_results": ("Plan",),
    "domain.plan.turbines": ("TurbinePlan",),
    "domain.plan.actions": ("Action",),
    "api.record": ("Recorded", "record"),
    "api.nextpm": ("NextVisits", "nextpm"),
    "api.pmspic": ("Calendars", "pmspic"),
    "api.simulate": ("Simulation", "simulate"),
    "api.periodic": ("Periodic", "periodic"),
    "api.farm_plan": ("FarmPlan", "farm_plan"),
    "api.farm_simulate": ("FarmSimulation", "farm_simulate"),
    "api.fit_life": ("LifeFits", "fit_life"),
    "api.fit_degradation": ("DegradationFits", "fit_degradation"),
    "api.fit_season": ("SeasonFits", "fit_season"),
    "api.sweep": ("Sweep", "sweep"),
    "papers.reproduce": ("Reproduction", "reproduce"),
}
__all__ = [
    "Action",
    "Calendars",
    "Check",
    "DegradationFits",
    "FarmPlan",
    "FarmSimulation",
    "InputError",
    "LifeFits",
    "NextVisits",
    "NoPlanError",
    "Periodic",
    "Plan",
    "Recorded",
    "Reproduction",
    "Result",
    "SeasonFits",
    "Simulation",
    "Spec",
    "Sweep",
    "TurbinePlan",
    "check",
    "farm_plan",
    "farm_simulate",
    "fit_degradation",
    "fit_life",
    "fit_season",
    "load_spec",
    "nextpm",
    "periodic",
    "plan",
    "pmspic",
    "record",
    "reproduce",
    "simulate",
    "sweep",
]

if TYPE_CHECKING:
    from wmplan.api.check import Check, check
    from wmplan.api.farm_plan import FarmPlan, farm_plan
    from wmplan.api.farm_simulate import FarmSimulation, farm_simulate
    from wmplan.api.fit_degradation import DegradationFits, fit_degradation
    from wmplan.api.fit_life import LifeFits, fit_life
    from wmplan.api.fit_season import SeasonFits, fit_season
    from wmplan.api.nextpm import NextVisits, nextpm
    from wmplan.api.periodic import Periodic, periodic
    from wmplan.api.plan import plan
    from wmplan.api.plan_results import Plan
    from wmplan.api.pmspic import Calendars, pmspic
    from wmplan.api.record import Recorded, record
    from wmplan.api.result import Result
    from wmplan.api.simulate import Simulation, simulate
    from wmplan.api.sweep import Sweep, sweep
    from wmplan.domain.plan.actions import Action
    from wmplan.domain.plan.turbines import TurbinePlan
    from wmplan.domain.spec import Spec
    from wmplan.errors import InputError, NoPlanError
    from wmplan.inputs.spec.load import load_spec
    from wmplan.papers.reproduce import Reproduction, reproduce
else:
    # Type checkers must not see this, or they would accept any name.
    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"wmplan.{module}"), name)
        raise AttributeError(f"module 'wmplan' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
