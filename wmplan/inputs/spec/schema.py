"""The keys of a spec, version 1. The JSON Schema and the "did you mean" hints come from here."""

from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, Tag, model_validator

from wmplan.domain.calendar import Duration, Period
from wmplan.inputs.spec.forms import (
    CosineSection,
    File,
    FileSection,
    Log,
    OneOrMore,
    SeasonalCost,
    SeasonalRate,
    Section,
    Texts,
    by_form,
    list_or_file,
    mapping_or_scalar,
)
from wmplan.inputs.spec.lifetime_forms import DegradationSection, LifetimeSection
from wmplan.inputs.spec.values import (
    Amount,
    Closed,
    ClosedSeason,
    Count,
    Date,
    DurationValue,
    Fraction,
    Length,
    PeriodValue,
    Positive,
    PowerRange,
    Range,
    Rate,
    RateValue,
    Text,
    looks_like_a_number,
)


class MonitoringSection(Section):
    """A condition monitoring system, which raises an alarm before some failures."""

    detects: Fraction = Field(description="The share of failures that raise an alarm")
    warning: Length = Field(description="From the alarm to the failure")


class ComponentSection(Section):
    """A part that every turbine has."""

    lifetime: LifetimeSection | None = Field(None, description="How long a new part lasts")
    preventive_cost: SeasonalCost = Field(description="A planned replacement")
    corrective_cost: SeasonalCost = Field(description="A replacement after a failure")
    value_loss: RateValue = Field(Rate(0), description="Added to the preventive cost with age")
    age: DurationValue | None = Field(None, description="On as_of; default: since commissioning")
    installed: Date | None = Field(None, description="Instead of age")
    preventive_downtime: DurationValue | None = Field(None, description="Priced by the revenue")
    corrective_downtime: DurationValue | None = Field(None, description="Priced by the revenue")
    degradation: DegradationSection | None = Field(None, description="For a part with a sensor")
    monitoring: MonitoringSection | None = None
    delivery: DurationValue | None = Field(None, description="Of a spare, for `simulate`'s stock")

    @model_validator(mode="after")
    def _one_age(self) -> Self:
        if self.age and self.installed:
            raise ValueError("has both age and installed; keep one")
        if self.lifetime is None and self.degradation is None:
            raise ValueError("has no lifetime; add 'lifetime', or 'degradation'")
        return self


class TurbineSection(Section):
    """One turbine of the fleet."""

    id: Text
    farm: Text | None = None
    type: Text | None = Field(None, description="One of `types`, or a model that one matches")
    commissioned: Date | None = Field(None, description="Default: the spec's")
    life: Length | None = Field(None, description="Default: its type's, or the spec's")
    decommissioned: Date | None = Field(None, description="Ends its life early")
    ages: dict[str, DurationValue] = Field({}, description="By component, on as_of")
    failed: list[Text] = Field([], description="The components that are broken now")


class TypeSection(Section):
    """Turbines that differ from the spec's own keys."""

    match: Texts = Field(
        [], description="The register's models, with * for any text; and this name"
    )
    rated_power: PowerRange | None = Field(None, description="Narrows the match to these turbines")
    size: Positive = Field(
        1, description="Multiplies the parts' costs and the revenue that it inherits"
    )
    life: Length | None = None
    mobilization: SeasonalCost | None = None
    corrective_mobilization: SeasonalCost | None = None
    revenue: SeasonalRate | None = None
    power_curve: File | None = Field(None, description="In place of the site's")
    hub_height: Positive | None = Field(None, description="Metres")
    components: dict[str, Any] = Field({}, description="Merged over the spec's; `none` drops one")


class FindingSection(Section):
    """What an inspection found."""

    turbine: Text | None = Field(None, description="May be left out where there is one")
    farm: Text | None = Field(None, description="Where several farms use the id")
    component: Text
    date: Date | None = Field(None, description="Of the inspection; default as_of")
    fails_in: Range = Field(description="The 5% and 95% points of its life from then")


class BookingSection(Section):
    """Work on a turbine that is ordered; or, without a turbine and components, a campaign."""

    farm: Text | None = Field(None, description="May be left out where there is one")
    turbine: Text | None = None
    components: Texts = Field([], description="What is to be replaced")
    date: Date


class JournalSection(Section):
    """One row of the journal."""

    date: Date
    event: Text = Field(description="failure, finding, cleared, booking, cancellation, replacement")
    farm: Text | None = Field(None, description="For a vessel, or where several farms use the id")
    turbine: Text | None = None
    component: Text | None = None
    for_day: Date | None = Field(None, alias="for", description="The day that is booked")
    fails_in: Text | None = Field(None, description="A finding's range, such as 3 to 9 months")
    note: Text | None = None


JournalList = list_or_file(JournalSection)
TurbineList = list_or_file(TurbineSection, least=1)
FindingList = list_or_file(FindingSection)
BookingList = list_or_file(BookingSection)


class AccessSection(Section):
    """The weather in which a crew can work."""

    max_wind: Positive | None = Field(None, description="m/s, at the record's own height")
    max_wave: Positive | None = Field(None, description="Metres")
    min_workable: Fraction = Field(0.5, description="A period with less workable time is closed")


def _price_form(value: Any) -> str:
    if isinstance(value, dict):
        return "<mapping>" if value.keys() & {"mean", "amplitude", "peak"} else "<file>"
    return (
        "<list>"
        if isinstance(value, list)
        else "<scalar>"
        if looks_like_a_number(value)
        else "<path>"
    )


class SiteSection(Section):
    """What turns downtime into lost revenue."""

    weather: File = Field(description="Dates and wind speeds, and wave heights if any")
    power_curve: File = Field(description="Power by wind speed")
    price: Annotated[
        Annotated[Amount, Tag("<scalar>")]
        | Annotated[list[Amount], Tag("<list>")]
        | Annotated[CosineSection[Amount], Tag("<mapping>")]
        | Annotated[Text, Tag("<path>")]
        | Annotated[FileSection, Tag("<file>")],
        by_form(_price_form),
    ] = Field(description="Per MWh: a seasonal value, or a file")
    price_factor: Positive = Field(1, description="To the spec's currency: 0.001 from € to k€")
    measured_at: Positive | None = Field(None, description="The record's height in metres")
    hub_height: Positive | None = Field(None, description="Metres")
    cut_out: Positive | None = Field(
        None, description="m/s; the curve's last power holds up to here"
    )
    shear: Fraction = Field(1 / 7, description="The power law's exponent; default 1/7")
    access: AccessSection | None = None


class CampaignSection(Section):
    """The crane or vessel that a farm's turbines share."""

    cost: SeasonalCost = Field(0, description="Paid once in each period in which it comes")
    notice: DurationValue = Field(Duration(0), description="From the booking to its arrival")
    capacity: SeasonalCost | None = Field(
        None, description="Turbines a campaign; default any number"
    )
    closed: Annotated[list[ClosedSeason], OneOrMore] = Field(
        [], description="Months, which recur, and dates"
    )
    day_rate: SeasonalCost | None = Field(None, description="With days_per_turbine, or a charter")
    days_per_turbine: Length | None = Field(None, description="Of workable weather")
    charter: Length | None = Field(None, description="Paid in full, used or not")


class FarmSection(Section):
    """A farm, where it differs from the spec's own keys or is served by the crew."""

    visit_cost: SeasonalCost | None = Field(None, description="Each period that the crew is there")
    campaign: CampaignSection | None = Field(None, description="Overrides the spec's, key by key")
    region: Text | None = Field(None, description="The farms of a region share one vessel")
    revenue: SeasonalRate | None = Field(None, description="Of one turbine; default from the site")
    closed: list[Closed] = Field([], description="Periods, dates, and ranges of either")
    site: SiteSection | None = Field(None, description="Default: the spec's")


class CrewSection(Section):
    """The one crew of `farm plan`."""

    horizon: Length | None = Field(None, description="Default: 100 periods, at most two years")
    capacity: RateValue | None = Field(None, description="Turbines served; default any number")
    travel: Annotated[
        Annotated[DurationValue, Tag("<scalar>")]
        | Annotated[dict[str, dict[str, DurationValue]], Tag("<mapping>")],
        by_form(mapping_or_scalar),
    ] = Field(Duration(0), description="Idle time between any two farms, or by pair")
    at: Text | None = Field(None, description="Its farm now; default wherever suits")
    turbine_failure_cost: SeasonalCost = Field(0, description="Each time that a turbine stops")
    min_reliability: Fraction = Field(0.9, description="A part below it is past its deadline")
    late_cost: RateValue | None = Field(None, description="Past a deadline; by default it binds")
    cost_weight: Length | None = Field(None, description="Turns a cost rate into money")


class PresetSection(Section):
    """What `init` took from a preset. Results say so while any of these keys keeps its value."""

    name: Text
    figures: dict[str, Any] = Field({}, description="By dotted key, the first to replace first")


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
    revenue: SeasonalRate | None = Field(None, description="Of one turbine; default from the site")
    types: dict[str, TypeSection] = Field({}, description="By name")
    turbines: TurbineList | None = Field(None, description="A list or a register; default: one")  # type: ignore[valid-type]
    findings: FindingList | None = Field(None, description="A list or a table")  # type: ignore[valid-type]
    booked: BookingList | None = Field(None, description="A list or a table")  # type: ignore[valid-type]
    journal: JournalList | None = Field(None, description="A file for `record`, or its rows")  # type: ignore[valid-type]
    replacements: Log | None = Field(None, description="A log of turbine, component and date")
    signals: File | None = Field(None, description="Readings: turbine, component, date and value")
    site: SiteSection | None = None
    campaign: CampaignSection | None = None
    farms: dict[str, FarmSection] = Field({}, description="By name")
    crew: CrewSection | None = None
    preset: PresetSection | None = None


def json_schema() -> dict[str, Any]:
    from pydantic.json_schema import GenerateJsonSchema

    class WithoutDefaults(GenerateJsonSchema):
        """Defaults are parsed values, not what a user would type; descriptions give them."""

        def default_schema(self, schema: Any) -> Any:
            return self.generate_inner(schema["schema"])

        def tagged_union_schema(self, schema: Any) -> Any:
            """A number may be written as text, so the forms overlap."""
            return {"anyOf": [self.generate_inner(each) for each in schema["choices"].values()]}

    schema = SpecSection.model_json_schema(schema_generator=WithoutDefaults)
    return {"$schema": WithoutDefaults.schema_dialect, **schema}
