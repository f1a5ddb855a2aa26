"""The keys of a spec, version 1. The JSON Schema and the "did you mean" hints come from here."""

from collections.abc import Callable
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag, create_model, model_validator

from wmplan.domain.calendar import Duration, Period
from wmplan.domain.lifetimes import DISTRIBUTIONS
from wmplan.errors import suggestion
from wmplan.inputs.values import (
    Amount,
    Count,
    Date,
    DurationValue,
    Fraction,
    Length,
    Peak,
    PeriodValue,
    Rate,
    RateValue,
    Shape,
    Text,
)

Value = TypeVar("Value")


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _hint_at_unknown_keys(cls, data: Any) -> Any:
        """Pydantic reports an unknown key with its value only, so the value carries the hint."""
        if not isinstance(data, dict):
            return data
        return {
            key: value if key in cls.model_fields else _hint(key, value, list(cls.model_fields))
            for key, value in data.items()
        }


def _hint(key: str, value: Any, keys: list[str]) -> str:
    if value is None and key[:1].isdigit():
        return "inside braces a decimal comma splits a number in two; use a decimal point"
    return suggestion(key, keys)


def by_form(choose: Callable[[Any], str] | None = None) -> Discriminator:
    """Pick a union's branch by the value's form, so that only that branch's faults are told."""

    def form(value: Any) -> str:
        if isinstance(value, dict):
            return "<mapping>"
        return "<list>" if isinstance(value, list) else "<scalar>"

    return Discriminator(choose or form)


class CosineSection(Section, Generic[Value]):
    """A cost that follows a cosine over the year."""

    mean: Value
    amplitude: Fraction = Field(description="Relative to the mean")
    peak: Peak = Field("january", description="A month, or a period of the year")


SeasonalCost = Annotated[
    Annotated[Amount, Tag("<scalar>")]
    | Annotated[list[Amount], Tag("<list>")]
    | Annotated[CosineSection[Amount], Tag("<mapping>")],
    by_form(),
]
SeasonalRate = Annotated[
    Annotated[RateValue, Tag("<scalar>")]
    | Annotated[list[RateValue], Tag("<list>")]
    | Annotated[CosineSection[RateValue], Tag("<mapping>")],
    by_form(),
]


class FileSection(Section):
    """A table, and whatever about it cannot be recognised."""

    file: Text = Field(description="A path relative to the spec")
    sheet: Text | None = Field(None, description="A workbook's sheet: its name or number")
    header_row: Count | None = Field(None, description="The row of column names, from 1")
    columns: dict[str, Text] = Field({}, description="Our column names, mapped to the file's")
    date_order: Text | None = Field(None, description="day-first, month-first or year-first")
    decimal: Literal[".", ",", "point", "comma"] | None = Field(None, description="Decimal mark")
    encoding: Text | None = Field(None, description="A code page such as cp1250")


File = Annotated[
    Annotated[Text, Tag("<scalar>")] | Annotated[FileSection, Tag("<mapping>")],
    by_form(lambda value: "<mapping>" if isinstance(value, dict) else "<scalar>"),
]


class _OneDistribution(Section):
    @model_validator(mode="after")
    def _exactly_one(self) -> Self:
        if sum(getattr(self, name) is not None for name in DISTRIBUTIONS) != 1:
            raise ValueError(f"expected exactly one of {', '.join(DISTRIBUTIONS)}")
        return self


def _lifetime_section() -> Any:
    choices: dict[str, Any] = {}
    for name, kind in DISTRIBUTIONS.items():
        scale, shape = kind.parameter_names()
        parameters: dict[str, Any] = {scale: (Length, ...), shape: (Shape, ...)}
        choices[name] = (create_model(kind.__name__, __base__=Section, **parameters) | None, None)
    return create_model("Lifetime", __base__=_OneDistribution, **choices)


LifetimeSection = _lifetime_section()


class ComponentSection(Section):
    """A part that every turbine has."""

    lifetime: LifetimeSection = Field(description="How long a new part lasts")  # type: ignore[valid-type]
    preventive_cost: SeasonalCost = Field(description="A planned replacement")
    corrective_cost: SeasonalCost = Field(description="A replacement after a failure")
    value_loss: RateValue = Field(Rate(0), description="Added to the preventive cost with age")
    age: DurationValue | None = Field(None, description="On as_of; default: since commissioning")
    installed: Date | None = Field(None, description="Instead of age")

    @model_validator(mode="after")
    def _one_age(self) -> Self:
        if self.age and self.installed:
            raise ValueError("has both age and installed; keep one")
        return self


class TurbineSection(Section):
    """One turbine of the fleet."""

    id: Text
    farm: Text | None = None
    commissioned: Date | None = Field(None, description="Default: the spec's")
    ages: dict[str, DurationValue] = Field({}, description="By component, on as_of")
    failed: list[Text] = Field([], description="The components that are broken now")


class SpecSection(Section):
    """A wmplan spec."""

    model_config = ConfigDict(title="wmplan spec")

    version: Count = Field(1, description="The spec's format")
    name: Text | None = Field(None, description="A title for reports")
    currency: Text = Field("", description="A label; nothing is converted")
    period: PeriodValue = Field(Period(months=1), description="The planning step; default month")
    as_of: Date | None = Field(None, description="The date on which ages hold; default today")
    commissioned: Date | None = Field(None, description="Default: as_of, a new turbine")
    life: Length = Field(description="A turbine's planned life")
    lead_time: DurationValue = Field(Duration(0), description="No planned visit comes sooner")
    discount_rate: Fraction = Field(0, description="A year")
    mobilization: SeasonalCost = Field(description="One turbine visit, shared by all its work")
    corrective_mobilization: SeasonalCost | None = Field(
        None, description="Paid instead when a visit repairs a failure"
    )
    waiting_cost: SeasonalRate | None = Field(None, description="While a failed part waits")
    components: dict[str, ComponentSection] = Field(min_length=1, description="By name")
    turbines: (
        Annotated[
            Annotated[Text, Tag("<scalar>")]
            | Annotated[list[TurbineSection], Tag("<list>"), Field(min_length=1)]
            | Annotated[FileSection, Tag("<mapping>")],
            by_form(),
        ]
        | None
    ) = Field(None, description="A list or a register; default: one turbine")
    replacements: File | None = Field(None, description="A log of turbine, component and date")


def json_schema() -> dict[str, Any]:
    from pydantic.json_schema import GenerateJsonSchema

    class WithoutDefaults(GenerateJsonSchema):
        """Defaults are parsed values, not what a user would type; descriptions give them."""

        def default_schema(self, schema: Any) -> Any:
            return self.generate_inner(schema["schema"])

    schema = SpecSection.model_json_schema(schema_generator=WithoutDefaults)
    return {"$schema": WithoutDefaults.schema_dialect, **schema}
