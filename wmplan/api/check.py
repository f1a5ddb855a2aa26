"""`check`: what a spec and its files were understood as."""

from dataclasses import dataclass

from wmplan.api.result import Result
from wmplan.domain.spec import Spec
from wmplan.inputs.spec.load import SpecLike, as_spec


@dataclass(frozen=True, repr=False)
class Check(Result):
    """A valid spec's lives, costs and ages, and how each of its tables was read."""

    spec: Spec
    warnings: tuple[str, ...]


def check(spec: SpecLike) -> Check:
    """Show how a loaded spec, a path or a mapping is understood. Raises InputError if it is not."""
    spec = as_spec(spec)
    return Check(spec, spec.warnings)
