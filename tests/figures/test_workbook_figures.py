"""The figures in each command's workbook, read back by another library."""

from datetime import datetime

import openpyxl
import pytest
from cases import lasting, site
from pytest import approx
from support import keys

SPEC = keys(lasting(10), life=18, turbines=[{"id": "T1"}])  # one visit of 15, or a failure of 105
SEPTEMBER = datetime(2027, 9, 1)


@pytest.fixture
def workbook(cli, tmp_path):
    def run(*arguments):
        outcome = cli(*arguments, "--output", tmp_path / "result.xlsx")
        assert outcome.code == 0, outcome.err
        return openpyxl.load_workbook(tmp_path / "result.xlsx")

    return run


def rows(sheet, *headings):
    columns = {column[0]: column[1:] for column in sheet.iter_cols(values_only=True)}
    return list(zip(*(columns[heading] for heading in headings), strict=True))


def section(book, title):
    """The lines under a title of the last sheet, with the cell beside each."""
    lines = [row[:2] for row in book["Assumptions and doubts"].values] + [(None, None)]
    start = lines.index((title, None)) + 1
    return dict(lines[start : lines.index((None, None), start)])


def test_plan_writes_its_visit_and_its_saving(workbook, write):
    book = workbook("plan", write(SPEC))
    assert rows(book["Turbines"], "Id", "Date", "Components", "Cost") == [
        ("T1", SEPTEMBER, "a", 15)
    ]
    figures = section(book, "Figures")
    names = "Expected cost", "Run to failure cost", "Saving"
    assert [figures[name] for name in names] == approx([15, 105, 90])


def test_simulate_writes_its_policies_and_its_budget(workbook, write):
    spec = write(SPEC | {"turbines": [{"id": "T1", "farm": "Elm"}]})
    book = workbook("simulate", spec, "--policy", "lifecycle", "--runs", 2)
    assert rows(book["Policies"], "Name", "Total cost", "Saving") == [("lifecycle", 15, 90)]
    assert rows(book["Budget years"], "Year", "Cash", "Parts a") == [(2027, 15, 1), (2028, 0, 0)]
    assert rows(book["Budget years farms"], "Years year", "Farm", "Cash") == [
        (2027, "Elm", 15),
        (2028, "Elm", 0),
    ]


def test_nextpm_writes_its_cost_per_period(workbook, write):
    sheet = workbook("nextpm", write(SPEC)).worksheets[0]
    assert rows(sheet, "Date", "Cost per period") == [(SEPTEMBER, approx(15 / 9))]


def test_pmspic_writes_its_calendar(workbook, write):
    """The model ends with a replacement one month after the life."""
    book = workbook("pmspic", write(SPEC | {"life": 17}))
    assert rows(book.worksheets[0], "Date", "Components") == [(SEPTEMBER, "a")]


def test_periodic_writes_its_yearly_cost(workbook, write):
    """A visit of 15 in every sixth month."""
    book = workbook("periodic", write(keys(lasting(7))), "--policy", "block")
    assert rows(book.worksheets[0], "Cost per year") == [(approx(30),)] * 2


def test_check_writes_the_ages_lives_and_files(workbook, write):
    register = write("id,commissioned\nT1,2026-07-01\n", "turbines.csv")
    book = workbook("check", write(SPEC | {"turbines": register.name}))
    assert rows(book["Turbines"], "Id", "Remaining periods", "A age") == [("T1", 12, 6)]
    assert rows(book["Components"], "Name", "Parameters scale") == [("a", 9.5)]
    assert rows(book["Files"], "Rows") == [(1,)]


def test_fit_season_writes_each_month(workbook, write):
    book = workbook("fit", "season", write(SPEC | {"site": site(write)}))
    assert rows(book["Months"], "Wind speed", "Revenue per day") == [approx((8, 1200))] * 12


def test_fit_life_writes_its_parameters(workbook, write):
    """The logarithms of 1, 10 and 100 have a mean of ln 10, and a deviation of ln 10 × √(2/3)."""
    lives = write("years,failed\n1,1\n10,1\n100,1\n", "lives.csv")
    book = workbook("fit", "life", lives, "--distribution", "lognormal")
    assert dict(rows(book.worksheets[0], "Parameter", "Value")) == approx(
        {"median": 10, "sigma": 1.88}, abs=1e-3
    )


def test_farm_plan_writes_its_work_and_costs(workbook, write):
    """The failed turbine stands until the farm opens in March."""
    farms = {"north": {"visit_cost": 7, "revenue": 50, "closed": ["1 to 2"]}}
    spec = write(keys(lasting(20), turbines=[{"id": "T1"}], farms=farms, crew={"horizon": 8}))
    book = workbook("farm", "plan", spec, "--failed", "T1/a")
    assert rows(book.worksheets[0], "Date", "Turbine") == [(datetime(2027, 3, 1), "T1")]
    assert section(book, "Figures")["Costs lost revenue"] == approx(3 * 50)


def test_sweep_writes_a_row_for_each_point(workbook, write):
    book = workbook("sweep", "plan", write(SPEC), "--vary", "mobilization=1,7")
    assert rows(book.worksheets[0], "Expected cost") == [(approx(11),), (approx(17),)]


def test_the_last_sheet_keeps_doubts_apart_from_other_warnings(workbook, write):
    register = write("id,commissioned,status\nT1,2026-07-01,ZX9\n", "turbines.csv")
    booked = [{"turbine": "T1", "components": ["a"], "date": "2026-10-01"}]
    book = workbook("plan", write(SPEC | {"turbines": register.name, "booked": booked}))
    (doubt,), (warning,) = section(book, "Doubts"), section(book, "Warnings")
    assert "ZX9" in doubt
    assert "booked for 2026-10-01" in warning
    assert book["Assumptions and doubts"].sheet_properties.tabColor is not None


def test_the_last_sheet_says_when_there_are_no_doubts(workbook, write):
    book = workbook("plan", write(SPEC))
    assert list(section(book, "Doubts")) == ["None."]
    assert book["Assumptions and doubts"].sheet_properties.tabColor is None
