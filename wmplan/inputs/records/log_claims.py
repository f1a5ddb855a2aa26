"""What a log's rows say has happened, beyond the replacement that each row is of.

An open order may say that its part has failed, and a finished one that another part was replaced
too. Neither is applied. Each is a doubt, unless the records have that event elsewhere.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from wmplan.inputs.records.descriptions import (
    KINDS,
    is_of_a_small_job,
    meanings_in,
    saying_of,
    says_failed,
    without_references,
)
from wmplan.inputs.records.parts import known_part
from wmplan.inputs.tables import SKIP, Table, fold
from wmplan.inputs.tables.table import quoted


class Claim(NamedTuple):
    """An event that a row implies, in the log's own spelling."""

    is_a_failure: bool  # or else a replacement
    turbine: str
    farm: str
    component: str
    day: date | None
    number: int  # of its row
    cell: str  # the status of a failure, and the description of a replacement


def claims_in(table: Table, components: Sequence[str] = ()) -> list[Claim]:
    """Return them before any row is dropped. `components` are those whose replacement matters."""
    statuses = table.meanings("status")
    cells = {name: table.texts(name) for name in table.columns}
    found = []
    for row, status in enumerate(statuses):
        text = cells["description"][row]
        gist = without_references(text)
        component = cells["component"][row]
        if status in ("open", "ordered") and _has_failed(cells["kind"][row], gist, component):
            found.append((row, True, component, cells["status"][row]))
        elif text and status in ("done", None):
            found += [
                (row, False, other, text) for other in _replaced_too(gist, component, components)
            ]
    days = table.days_in(cells["date"]) if found else None
    return [
        Claim(
            is_a_failure=is_a_failure,
            turbine=cells["turbine"][row],
            farm=cells["farm"][row],
            component=component,
            day=days[row] if days else None,
            number=table.row_numbers[row],
            cell=cell,
        )
        for row, is_a_failure, component, cell in found
    ]


def doubts_of(table: Table, claims: Iterable[Claim]) -> Iterator[str]:
    """Yield one doubt for the failures among some claims, and one for the replacements."""
    claims = list(claims)
    how = table.options.how_to_map
    if failures := [claim for claim in claims if claim.is_a_failure]:
        first = failures[0]
        yield (
            f"an order for a failure is not done in {_quoted(failures)}; {first.turbine}'s "
            f"{first.component} was taken as running, so record each such failure in a journal, or "
            f"leave out such rows with {how('status', first.cell, SKIP)}"
        )
    if others := [claim for claim in claims if not claim.is_a_failure]:
        first = others[0]
        of_its_own = how("description", first.cell)
        yield (
            f"the description says that another part was replaced in {_quoted(others)}; "
            f"{first.turbine}'s {first.component} was not renewed, so give each such part a row of "
            f"its own, or say replacement or skip for the row's own part with {of_its_own}"
        )


def _has_failed(kind: str, text: str, component: str) -> bool:
    """An order type that the user counts as a failure once it is done does not say so itself."""
    is_a_failure = KINDS.meaning_of(kind) == "failure" and not is_of_a_small_job(text, component)
    return is_a_failure or says_failed(text, component)


def _replaced_too(text: str, own: str, components: Sequence[str]) -> Iterator[str]:
    for other in components:
        is_the_same = (known_part(other) or fold(other)) == (known_part(own) or fold(own))
        if (
            not is_the_same
            and saying_of(text, other).confirms
            and "component" in meanings_in(text, other)
        ):
            yield other


def _quoted(claims: list[Claim]) -> str:
    numbers = list(dict.fromkeys(claim.number for claim in claims))
    return quoted(numbers, (claim.cell for claim in claims))
