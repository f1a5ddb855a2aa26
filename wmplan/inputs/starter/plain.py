"""The commented spec that `wmplan init` writes."""

from datetime import date
from importlib.resources import files
from string import Template


def starter_spec(today: date) -> str:
    template = Template(files(__package__).joinpath("plain.yaml").read_text("utf-8"))
    older, newer = date(today.year - 7, 4, 1), date(today.year - 3, 9, 1)
    return template.substitute(
        today=today, older=older, newer=newer, booked=date(today.year + 1, 6, 15)
    )
