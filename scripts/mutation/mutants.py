"""A seeded sample of cosmic-ray's mutants."""

import ast
import difflib
import random
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

# Slips that a person could make. The rest, such as `+` to `<<`, mostly crash and flatter the score.
_PLAUSIBLE = re.compile(
    r"core/(AddNot|NumberReplacer|ZeroIterationForLoop|Replace\w+With\w+"
    r"|ReplaceUnaryOperator_Delete_(USub|Not|Invert)"
    r"|ReplaceComparisonOperator_((Lt|Gt)E?_(Lt|Gt)E?|Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is)"
    r"|ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|FloorDiv_Mul|Mod_FloorDiv|Pow_Mul"
    r"|BitAnd_BitOr|BitOr_BitAnd))"
)
Place = tuple[int, int]  # a line and a column


@dataclass(frozen=True)
class Mutant:
    path: str
    place: Place
    operator: str
    occurrence: int  # of that operator in the file

    @property
    def name(self) -> str:
        return f"{self.path}:{self.place[0]} {self.operator.removeprefix('core/')}"

    def applied_to(self, source: str) -> str:
        return str(mutate_code(source, get_operator(self.operator)(), self.occurrence))

    def diff(self, source: str) -> str:
        versions = source.splitlines(), self.applied_to(source).splitlines()
        return "\n".join(list(difflib.unified_diff(*versions, n=1, lineterm=""))[3:])


def sample(root: Path, patterns: list[str], size: int, seed: int) -> list[Mutant]:
    """Every place is as likely as another, however many ways there are to mutate it."""
    by_place: dict[tuple[str, Place], list[Mutant]] = defaultdict(list)
    for path in sorted({path for pattern in patterns for path in root.glob(pattern)}):
        for mutant in _mutants(path.relative_to(root).as_posix(), path.read_text("utf-8")):
            by_place[mutant.path, mutant.place].append(mutant)
    places, generator = sorted(by_place), random.Random(seed)
    generator.shuffle(places)
    return [generator.choice(by_place[place]) for place in places[:size]]


def _mutants(path: str, source: str) -> Iterator[Mutant]:
    nodes, inert = list(ast_nodes(get_ast(source))), list(_declarations(source))
    for name in sorted(filter(_PLAUSIBLE.fullmatch, operator_names())):
        operator = get_operator(name)()
        places = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, place in enumerate(places):
            if not any(first <= place < last for first, last in inert):
                yield Mutant(path, place, name, occurrence)


def _declarations(source: str) -> Iterator[tuple[Place, Place]]:
    """Annotations and decorators, which are for mypy to check."""
    for node in ast.walk(ast.parse(source)):
        annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
        for found in filter(None, [*annotations, *getattr(node, "decorator_list", [])]):
            yield (found.lineno, found.col_offset), (found.end_lineno, found.end_col_offset)
