"""Which wind-turbine components to replace, when, and what that saves.

The names in `__all__` are the Python API. They load on first use, so that the command line
starts quickly. All else is private.
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

_HOMES = {
    "InputError": "errors",
    "NoPlanError": "errors",
    "load_spec": "inputs.spec.load",
    "plan": "api.plan",
    "nextpm": "api.nextpm",
    "pmspic": "api.pmspic",
    "periodic": "api.periodic",
    "farm_plan": "api.farm_plan",
    "farm_simulate": "api.farm_simulate",
    "reproduce": "papers.reproduce",
    "fit_life": "api.fit_life",
    "fit_degradation": "api.fit_degradation",
    "fit_season": "api.fit_season",
    "simulate": "api.simulate",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'wmplan' has no attribute {name!r}")
    return getattr(import_module(f"wmplan.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
