"""Tables as people save them give what the clean one gives."""

from datetime import date

import pytest
from openpyxl import Workbook
from support import data, keys

from wmplan import InputError, fit_life, load_spec
from wmplan.inputs.tables import Column, TableOptions, read_table

pytestmark = pytest.mark.usefixtures("rough_estimates")

COLUMNS = (Column("id"), Column("date", typed=True), Column("value", typed=True))
CLEAN = "id,date,value\n007,2016-04-15,1234.5\nMølle,2017-01-03,7.25\n"
SEMICOLONS = "ID ; Date ; VALUE\n007;15.04.2016;1.234,5\n Mølle ;03.01.2017;7,25\n"
EXPECTED = (["007", "Mølle"], [date(2016, 4, 15), date(2017, 1, 3)], [1234.5, 7.25])


def read(path, **options):
    table = read_table(path, COLUMNS, TableOptions(**options))
    columns = table.texts("id"), table.dates("date"), table.numbers("value").tolist()
    table.raise_faults()
    return columns


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        *(CLEAN.replace("\n", each) for each in ("\r\n", "\r", "\n\n")),
        *(CLEAN.replace(",", each) for each in (";", "\t", "   ")),
        SEMICOLONS,
        "Export of 3 May\n\n# a comment\n" + CLEAN + "Total,,1241.75\n",
        'value,note,date,id\n"1,234.5",a,4/15/2016 13:00,007\n7.25,b,1/3/2017 09:30,Mølle\n',
        "id,date,value\n007,15 April 2016,1 234.5\nMølle,3-Jan-17,7.25\n",
        "id,date,value\n007,42475,1234.5\nMølle,2017-01-03T23:30:00-05:00,7.25\n",
    ],
)
def test_text_variants(write, content):
    assert read(write(content, "table.csv")) == EXPECTED


def test_a_workbook(tmp_path):
    book = Workbook()
    for row in [["A title"], [], ["id", "date", "value"], *zip(*EXPECTED, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    assert read(tmp_path / "table.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("content", "key", "setting"),
    [
        ("id,date,value\na,03/04/2016,1\nb,01/02/2015,2\n", "date_order", "day-first"),
        ("id;date;value\na;2016-04-03;1,234\n", "decimal", "comma"),
    ],
)
def test_a_doubt_names_the_key_that_settles_it(write, content, key, setting):
    path = write(content, "table.csv")
    with pytest.raises(InputError, match=f"--{key.replace('_', '-')} {setting}"):
        read(path)
    assert read(path, **{key: setting})[1][0] == date(2016, 4, 3)


@pytest.mark.slow
@pytest.mark.usefixtures("rough_estimates")
def test_the_danish_register_is_planned_whole(cli, write):
    spec = write(
        keys(life="40 years", period="quarter", turbines=str(data("registers/denmark-anlaeg.xlsx")))
    )
    result = cli("plan", spec, "--format", "json").json
    assert len(result["turbines"]) == 6296
    assert {len(each["id"]) for each in result["turbines"]} == {18}
    assert any("second header" in each for each in result["warnings"])
    assert any("total" in each for each in result["warnings"])


def test_a_decommissioned_turbine_is_neither_planned_nor_a_survivor(write):
    register = write(
        "id,commissioned,Decommissioning date\nA,2020-01-01,\nB,2020-01-01,2020-01-11\n", "r.csv"
    )
    assert [each.id for each in load_spec(write(keys(turbines="r.csv"))).in_service] == ["A"]
    log = write("turbine,component,date\nA,gearbox,2020-01-21\n", "log.csv")
    (fit,) = fit_life(log, register=register, as_of="2020-02-20", unit="days").fits
    assert fit.lives.time.tolist() == [10, 20, 30]
