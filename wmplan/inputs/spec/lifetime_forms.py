"""The keys that say how long a part lasts."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, create_model, model_validator

from wmplan.domain.calendar import Duration
from wmplan.domain.lifetimes import DISTRIBUTIONS
from wmplan.inputs.spec.forms import Section
from wmplan.inputs.spec.values import (
    Amount,
    Length,
    MedianRange,
    Number,
    Positive,
    Shape,
    ShapeRange,
)

LEARN = "learn"
_KINDS = (*DISTRIBUTIONS, LEARN)


class PriorSection(Section):
    """What is believed before the fleet's records, as 5% and 95% points."""

    median: MedianRange | None = Field(None, description="Of the life; default 5 to 40 years")
    shape: ShapeRange | None = Field(None, description="Weibull's; default 1 to 4")


class _OneKind(Section):
    @model_validator(mode="after")
    def _exactly_one(self) -> Self:
        if sum(getattr(self, name) is not None for name in _KINDS) != 1:
            raise ValueError(f"expected exactly one of {', '.join(_KINDS)}")
        return self


def _in_full(lifetime: Any) -> Any:
    """`learn` by itself is short for the usual prior."""
    return {LEARN: {}} if lifetime in (LEARN, {LEARN: None}) else lifetime


def _lifetime_section() -> Any:
    choices: dict[str, Any] = {}
    for name, kind in DISTRIBUTIONS.items():
        scale, shape = kind.parameter_names()
        parameters: dict[str, Any] = {scale: (Length, ...), shape: (Shape, ...)}
        choices[name] = (create_model(kind.__name__, __base__=Section, **parameters) | None, None)
    choices[LEARN] = (PriorSection | None, None)
    section: Any = create_model("Lifetime", __base__=_OneKind, **choices)
    written = section | Literal["learn"]
    return Annotated[section, BeforeValidator(_in_full, json_schema_input_type=written)]


LifetimeSection: Any = _lifetime_section()


class NormalSection(Section):
    """How a value varies from part to part."""

    mean: Number
    sd: Amount


class DegradationSection(Section):
    """How a condition signal grows. All but the threshold describe its logarithm if exponential."""

    model: Literal["exponential", "linear"] = Field("exponential", description="Of the growth")
    threshold: Number = Field(description="The signal's value at failure")
    intercept: NormalSection = Field(description="The level of a new part")
    drift: NormalSection = Field(description="The level's growth in one `per`")
    noise: Positive = Field(description="The standard deviation of that growth")
    per: Length = Field(Duration(1), description="The unit of time; default one period")

    @model_validator(mode="after")
    def _rises_to_its_threshold(self) -> Self:
        level = self.threshold
        if self.model == "exponential":
            level = math.log(level) if level > 0 else -math.inf
        if level <= self.intercept.mean:
            raise ValueError(
                f"a new part starts at or past the threshold {self.threshold:g}; raise it"
            )
        if self.drift.mean <= 0:
            raise ValueError(f"the drift's mean is {self.drift.mean:g}; expected a rising signal")
        return self
