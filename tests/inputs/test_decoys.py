"""A clean register and log with decoys give the clean answer, or a doubt that names a decoy."""

import csv
import io
from collections import Counter
from importlib.resources import files

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import FINDING, Reading

from wmplan.inputs.records.register import REGISTER as REGISTER_COLUMNS
from wmplan.inputs.tables.words import spelling

REGISTER = [
    {"Site": "North", "Turbine": f"T0{number}", "Commissioned": f"201{number}-05-01"}
    for number in (1, 2, 3)
]
LOG = [
    dict(
        zip(
            ("Site", "Turbine", "Component", "Date", "Type", "Status", "Description"),
            row,
            strict=True,
        )
    )
    for row in (
        ("North", "T01", "Gearbox", "2020-03-09", "Corrective", "Closed", "Gearbox replaced"),
        ("North", "T03", "Generator", "2023-07-04", "Preventive", "Closed", "Replace generator"),
    )
]
# These were written apart from the vocabulary, and mix words that it has with words that it lacks.
HEADER_WORDS = (
    "end removal retirement decommissioning commissioning design service life date status state "
    "start completion order type kind part component turbine farm site planned actual last no. "
    "power count text work contract snow bond id name"
)
CELLS = [
    ("2025-04-30", "2029-04-30", ""),
    ("2012", "2031"),
    ("50000", "12", "3.5"),
    ("Cancelled", "Closed", "Dismantled", "Planned", ""),
    ("yes", "no"),
    ("T01", "T02", "T03"),
    ("Gearbox", "Breather", "South"),
    ("Replace gearbox breather", "open-ended", "20+5 years"),
]
SMALL_PARTS = ["breather", "oil cooler", "HSS bearing", "dipstick", "torque arm", "sight glass"]
PHRASES = [
    *(
        form.format(part)
        for part in SMALL_PARTS
        for form in ("Replace gearbox {}", "Gearbox {} replaced", "{} exchanged on gearbox")
    ),
    *(f"Gearbox replacement {word}" for word in ("ordered", "mooted", "shelved", "- not done")),
    "Gearbox inspected",
]
STATUSES = ["", "Not executed", "Closed duplicate", "Ready for execution", "Never done", "Parked"]
DECOY_CELLS = [
    *(("Description", phrase) for phrase in PHRASES),
    *(("Status", status) for status in STATUSES),
    *(("Turbine", id) for id in ("T12", "T002", "Substation", "Met mast 2", "T02 hoist", "")),
    *(("Component", name) for name in ("Gearbox oil", "Blade B", "Transformer", "Gearbox/fan")),
    ("Site", "South"),
    ("Type", "Inspection"),
]

# A known name is no decoy, unless the file has that column already.
OUR_NAMES = {
    name
    for column in REGISTER_COLUMNS
    for name in column.names
    if column.name not in ("id", "farm", "commissioned")
}
headers = st.lists(st.sampled_from(HEADER_WORDS.split()), min_size=2, max_size=3, unique=True)
columns = st.lists(
    st.tuples(
        headers.map(" ".join).filter(lambda header: spelling(header) not in OUR_NAMES),
        st.sampled_from(CELLS).flatmap(
            lambda cells: st.lists(st.sampled_from(cells), min_size=6, max_size=6)
        ),
        st.booleans(),
    ),
    max_size=2,
    unique_by=lambda column: column[0],
)


def as_csv(rows, decoys=()):
    """Return the rows, with each decoy column before them or after."""
    for header, cells, is_first in decoys:
        rows = [
            {header: cell} | row if is_first else row | {header: cell}
            for row, cell in zip(rows, cells, strict=False)
        ]
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decoys")

    def write(content, name="spec.yaml"):
        (folder / name).write_text(content if isinstance(content, str) else yaml.safe_dump(content))
        return folder / name

    return lambda register, log: Reading(write, register, replacements=log, findings=FINDING)


@settings(max_examples=80)
@given(columns, columns, st.lists(st.sampled_from(DECOY_CELLS), max_size=3))
def test_no_decoy_changes_the_answer_silently(read, in_the_register, in_the_log, cells):
    assert_none_is_silent(read, in_the_register, in_the_log, cells)


def test_nor_does_any_decoy_row_by_itself(read):
    for cell in DECOY_CELLS:
        assert_none_is_silent(read, [], [], [cell])


def assert_none_is_silent(read, in_the_register, in_the_log, cells):
    clean = read(as_csv(REGISTER), as_csv(LOG))
    assert clean.doubts == []
    # Each decoy row would renew the gearbox that has a finding, but for one cell.
    renewal = LOG[0] | {"Turbine": "T02", "Date": "2026-06-01", "Description": "Replace gearbox"}
    rows = [*LOG, *(renewal | {column: cell} for column, cell in cells)]
    decoyed = read(as_csv(REGISTER, in_the_register), as_csv(rows, in_the_log))
    assert decoyed.spec.turbines[1].findings
    if decoyed.answer != clean.answer:
        decoys = [header for header, _, _ in in_the_register + in_the_log]
        assert any(repr(header) in doubt for header in decoys for doubt in decoyed.doubts)


@pytest.mark.parametrize("file", ["statuses", "work", "parts"])
def test_no_word_has_two_meanings_in_one_table(file):
    text = files("wmplan.inputs.records.vocabulary").joinpath(f"{file}.yaml").read_text("utf-8")
    for name, table in yaml.load(text, yaml.BaseLoader).items():
        meanings = Counter()
        for spellings in table.values():
            lines = [spellings] if isinstance(spellings, str) else spellings.values()
            meanings.update({spelling(word) for line in lines for word in line.split(",")})
        assert [word for word, count in meanings.items() if count > 1] == [], name
