"""Starting figures for a kind of farm, each with its source or marked as assumed."""

import re
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any

import yaml

from wmplan.errors import require_choice

PRESETS = ("onshore", "offshore")


@dataclass(frozen=True)
class Figure:
    value: Any
    sourced: str = ""
    assumed: str = ""
    at: float | None = None  # the rated power in MW for which it holds, if it grows with that

    def sized(self, rated_power: float) -> "Figure":
        if self.at is None or self.at == rated_power:
            return self
        amount, unit = re.split(r"(?= |$)", str(self.value), maxsplit=1)
        scaled = float(f"{float(amount) * rated_power / self.at:.3g}")
        source = (
            self.sourced and f"{self.sourced}; {amount} at {self.at:g} MW, scaled by assumption"
        )
        return replace(self, value=f"{scaled:g}{unit}", sourced=source, at=rated_power)

    @property
    def mark(self) -> str:
        return f"sourced: {self.sourced}" if self.sourced else f"assumed: {self.assumed}"


@dataclass(frozen=True)
class Preset:
    name: str
    currency: str
    rated_power: float  # in MW
    replace_first: list[str]
    figures: dict[str, Figure]  # by the spec's dotted key

    def sized(self, rated_power: float) -> "Preset":
        figures = {key: each.sized(rated_power) for key, each in self.figures.items()}
        return replace(self, rated_power=rated_power, figures=figures)

    def without_sharing(self) -> "Preset":
        """With a crane or vessel for each visit, in place of campaigns."""

        def amount(key: str) -> float:
            return float(str(self.figures[key].value).split()[0]) if key in self.figures else 0

        hire = amount("campaign.day_rate") * amount("campaign.days_per_turbine")
        visit = Figure(
            f"{amount('mobilization') + amount('campaign.cost') + hire:g}",
            assumed="the crew, and a crane or vessel for each visit",
        )
        kept = {key: each for key, each in self.figures.items() if not key.startswith("campaign.")}
        return replace(self, figures=kept | {"mobilization": visit})

    @property
    def by_priority(self) -> list[str]:
        """Its keys, with those first that sway a plan most."""
        first = [key for key in self.replace_first if key in self.figures]
        return list(dict.fromkeys([*first, *self.figures]))


def load_preset(name: str) -> Preset:
    require_choice("--preset", name, PRESETS)
    data = yaml.safe_load(files(__package__).joinpath(f"{name}.yaml").read_text("utf-8"))
    figures = {key: Figure(**each) for key, each in data.pop("figures").items()}
    return Preset(name=name, figures=figures, **data)
