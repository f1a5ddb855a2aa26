"""A spec's `types`: each one's keys laid over the spec's own, and the models that it matches."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wmplan import limits
from wmplan.errors import Doubt, listing
from wmplan.inputs.records.names import Names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.document import Key
from wmplan.inputs.spec.schema import ComponentSection, TypeSection
from wmplan.inputs.spec.validation import validated
from wmplan.inputs.tables import matches

_ALTERNATIVES = ("age", "installed")
_ROUNDING = 1e-5  # of a power that is written with six digits


@dataclass(frozen=True)
class TypeKeys:
    """The keys that hold for the turbines of one type. The spec's own are the type None."""

    name: str | None
    own: TypeSection
    components: dict[str, ComponentSection]

    @cached_property
    def names(self) -> Names:
        return Names(f"component of {self.name}" if self.name else "component", self.components)

    def stated(self, context: Context, key: str) -> tuple[Key, Any]:
        """Where a key is stated for this type, and its value."""
        if self.name and (value := getattr(self.own, key)) is not None:
            return ("types", self.name, key), value
        return (key,), getattr(context.spec, key)

    def states(self, component: str, key: str) -> bool:
        """Whether the type gives a component's key itself, and does not inherit it."""
        own = self.own.components.get(component)
        return isinstance(own, dict) and key in own

    def place_of(self, component: str) -> Key:
        is_own = self.name and component in self.own.components
        return (
            ("types", str(self.name), "components", component)
            if is_own
            else ("components", component)
        )


class Types:
    def __init__(self, context: Context) -> None:
        spec, self._context = context.spec, context
        limits.TYPES.check(len(spec.types), context.document.place(("types",)), "join some")
        self.keys: dict[str | None, TypeKeys] = {
            None: TypeKeys(None, TypeSection.model_validate({}), spec.components)
        }
        for name, own in spec.types.items():
            self.keys[name] = TypeKeys(name, own, self._components(name, own))
        self._matched: dict[tuple[tuple[str, ...], float | None], list[str]] = {}

    @property
    def need_rated_power(self) -> bool:
        """Whether any type goes by the register's rated power."""
        return any(own.rated_power for own in self._context.spec.types.values())

    def matching(self, models: tuple[str, ...], rated_power: float | None = None) -> list[str]:
        """Return the types that match a turbine most closely, by its type and model and its MW."""
        key = (models, rated_power)
        if key not in self._matched:
            types = self._context.spec.types
            fits = {name: _closeness(name, own, models, rated_power) for name, own in types.items()}
            closest = max(filter(None, fits.values()), default=None)
            self._matched[key] = [name for name, fit in fits.items() if fit and fit == closest]
        return self._matched[key]

    def warn_of_unmatched(self) -> None:
        """Tell of the turbines that have no type, and of the types that have no turbine."""
        if not (types := self._context.spec.types):
            return
        unmatched = {_described(*key) for key, names in self._matched.items() if not names}
        if unmatched:
            self._context.warn(
                Doubt(
                    f"no type matches the model {listing(sorted(unmatched))}, so those turbines "
                    "take the spec's own keys; add the model to a type's `match`, or to that of a "
                    "type with no other keys"
                )
            )
        used = {name for names in self._matched.values() for name in names}
        if unused := [name for name in types if name not in used]:
            self._context.warn(f"no turbine is of the type {listing(unused)}; check its `match`")

    def _components(self, name: str, own: TypeSection) -> dict[str, ComponentSection]:
        document, components = self._context.document, dict(self._context.spec.components)
        shared = Names("component", components)
        for part, changes in own.components.items():
            where = ("types", name, "components", part)
            if changes is None or str(changes).lower() == "none":
                if components.pop(part, None) is None:
                    document.fault(where, shared.complaint(part))
            elif (
                part not in self._context.spec.components
                and shared.resembles(part)
                and not _is_whole(changes)
            ):
                document.fault(where, shared.complaint(part))
            else:
                merged = _merged(document.data["components"].get(part, {}), changes)
                if section := validated(ComponentSection, merged, document, where):
                    components[part] = section
        if not components:
            document.fault(("types", name, "components"), "no component is left; keep at least one")
        return components or dict(self._context.spec.components)


def _closeness(
    name: str, type: TypeSection, models: tuple[str, ...], rated_power: float | None
) -> tuple[int, bool] | None:
    """Rank a match: of the model, of the type, or only of `*`; and then by a stated power."""
    is_named = rated_power is None and any(matches(model, name) for model in models)
    if type.rated_power and not is_named:
        low, high = type.rated_power
        if not (rated_power and low * (1 - _ROUNDING) <= rated_power <= high * (1 + _ROUNDING)):
            return None
    patterns = [pattern for pattern in (name, *type.match) if pattern != "*"]
    ranks = [
        rank
        for rank, model in enumerate(models, start=1)
        if any(matches(model, pattern) for pattern in patterns)
    ]
    if not ranks and "*" not in (name, *type.match):
        return None
    return max(ranks, default=0), type.rated_power is not None


def _described(models: tuple[str, ...], rated_power: float | None) -> str:
    model = " ".join(models) or "(none given)"
    return f"{model} of {1000 * rated_power:g} kW" if rated_power else model


def _is_whole(component: Any) -> bool:
    return (
        isinstance(component, dict) and {"preventive_cost", "corrective_cost"} <= component.keys()
    )


def _merged(shared: Any, own: Any, key: str = "") -> Any:
    """Key by key, at any depth. `none` drops a key, and one alternative displaces the other."""
    if not (isinstance(shared, dict) and isinstance(own, dict)):
        return own
    if key == "lifetime" and shared.keys() != own.keys():
        return own
    is_displaced = any(each in own for each in _ALTERNATIVES)
    merged = {
        name: value
        for name, value in shared.items()
        if not (is_displaced and name in _ALTERNATIVES)
    }
    merged |= {name: _merged(shared.get(name), value, name) for name, value in own.items()}
    return {name: value for name, value in merged.items() if value != "none"}
