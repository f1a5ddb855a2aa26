"""A document checked against the schema, with every fault in a planner's words."""

from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from wmplan.errors import InputError
from wmplan.inputs.spec.document import Document, Key
from wmplan.inputs.spec.schema import SpecSection
from wmplan.inputs.spec.values import shown

Model = TypeVar("Model", bound=BaseModel)

_VERSION = "1"
_EXPECTED = {
    "model_type": "keys with values, such as {key: value}",
    "dict_type": "names with values, such as {name: value}",
    "list_type": "a list, such as [a, b]",
    "too_short": "at least one entry",
}


def validate(document: Document) -> SpecSection:
    version = document.data.get("version", _VERSION)
    if version != _VERSION:
        raise InputError(
            f"{document.place(('version',))}: this wmplan reads version {_VERSION}, got "
            f"{shown(version)}; upgrade wmplan or mend the number"
        )
    if section := validated(SpecSection, document.data, document, ()):
        return section
    raise InputError(*document.faults)


def validated(model: type[Model], data: Any, document: Document, where: Key) -> Model | None:
    """A section, or None once its faults are noted on the document."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)
    # A misspelt key is one fault, though it also leaves the right key missing.
    hints = {
        (each["loc"][:-1], each["input"]) for each in details if each["type"] == "extra_forbidden"
    }
    for detail in details:
        *above, last = detail["loc"] or [""]
        if detail["type"] == "missing" and (tuple(above), f"did you mean {last!r}?") in hints:
            continue
        key = tuple(part for part in detail["loc"] if not str(part).startswith("<"))
        document.fault((*where, *key), _message(detail))
    return None


def _message(detail: Any) -> str:
    kind = detail["type"]
    if kind == "missing":
        return f"missing; add {detail['loc'][-1]!r}"
    if kind == "extra_forbidden":
        return f"unknown key {detail['loc'][-1]!r}; {detail['input']}"
    if kind == "value_error":
        return str(detail["ctx"]["error"])
    expected = _EXPECTED.get(kind) or detail.get("ctx", {}).get("expected") or detail["msg"]
    return f"expected {expected}, got {shown(detail['input'] or None)}"
