"""The commented spec that `wmplan init` writes."""

from datetime import date
from importlib.resources import files
from pathlib import Path
from string import Template

from wmplan.inputs.starter.naming import journal_name, spec_name
from wmplan.inputs.starter.writing import flow


def starter_spec(today: date, path: Path) -> str:
    """Return the text of an example spec that is to be written at `path`."""
    template = Template(files(__package__).joinpath("plain.yaml").read_text("utf-8"))
    older, newer = date(today.year - 7, 4, 1), date(today.year - 3, 9, 1)
    return template.substitute(
        name=flow(spec_name(path)),
        journal=flow(journal_name(path)),
        today=today,
        older=older,
        newer=newer,
        booked=date(today.year + 1, 6, 15),
    )
