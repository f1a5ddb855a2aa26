"""The forms that many of a spec's keys share: sections, seasonal values and files."""

from collections.abc import Callable
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from wmplan.errors import suggestion
from wmplan.inputs.spec.values import (
    Amount,
    Count,
    Date,
    Fraction,
    Peak,
    RateValue,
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
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        return {
            key: value if key in keys else _hint(key, value, keys) for key, value in data.items()
        }


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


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


def _as_list_or_blank(value: Any) -> Any:
    return value if isinstance(value, list) else [value or ""]


OneOrMore = BeforeValidator(_as_list)
Texts = Annotated[list[Text], BeforeValidator(_as_list, json_schema_input_type=list[Text] | Text)]
Patterns = Annotated[
    list[str], BeforeValidator(_as_list_or_blank, json_schema_input_type=list[Text] | Text)
]


class FileSection(Section):
    """A table, and whatever about it cannot be recognised."""

    file: Text = Field(description="A path relative to the spec")
    sheet: Text | None = Field(None, description="A workbook's sheet: its name or number")
    header_row: Count | None = Field(None, description="The row of column names, from 1")
    columns: dict[str, Text] = Field(
        {}, description="Our names, mapped to the file's or to numbers"
    )
    ignore: Texts = Field([], description="The file's columns that are neither read nor doubted")
    where: dict[str, Patterns] = Field({}, description="Keeps the rows that match in every column")
    values: dict[str, dict[str, Text]] = Field({}, description="By our column: its words, and ours")
    units: dict[str, Text] = Field({}, description="By our column")
    date_order: Text | None = Field(None, description="day-first, month-first or year-first")
    decimal: Literal[".", ",", "point", "comma"] | None = Field(None, description="Decimal mark")
    encoding: Text | None = Field(None, description="A code page such as cp1250")


class LogSection(FileSection):
    """A log of replacements."""

    since: Date | None = Field(None, description="When its records begin; default: commissioning")


def list_or_file(entry: Any, *, least: int = 0) -> Any:
    """The type of a key that takes its entries either as a list or from a table."""
    return Annotated[
        Annotated[Text, Tag("<scalar>")]
        | Annotated[list[entry], Tag("<list>"), Field(min_length=least)]
        | Annotated[FileSection, Tag("<mapping>")],
        by_form(),
    ]


def mapping_or_scalar(value: Any) -> str:
    return "<mapping>" if isinstance(value, dict) else "<scalar>"


File = Annotated[
    Annotated[Text, Tag("<scalar>")] | Annotated[FileSection, Tag("<mapping>")],
    by_form(mapping_or_scalar),
]
Log = Annotated[
    Annotated[Text, Tag("<scalar>")] | Annotated[LogSection, Tag("<mapping>")],
    by_form(mapping_or_scalar),
]
