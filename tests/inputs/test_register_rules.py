"""A register's column is read only by a known name, and one that could matter is a doubt."""

from datetime import date
from zipfile import ZipFile

import pandas as pd
import pytest
import xlsxwriter
from openpyxl import Workbook
from openpyxl.styles import Font
from reading import FINDING, ORIGINAL, RENEWED, Reading, keys_in
from support import data, keys

from wmplan import InputError, fit_life, load_spec
from wmplan.inputs.tables.dates import parse_dates


def register(header="", first="", second=""):
    return f"id,commissioned,{header}\nT01,2020-01-01,{first}\nT02,2020-01-01,{second}\n"


@pytest.mark.parametrize(
    "column",
    [
        ("Decommissioning bond", "50000", "50000"),
        ("Retirement obligation (EUR)", "120000", "120000"),
        ("Snow removal", "contractor", "own"),
        ("End date", "open-ended", "ongoing"),
        ("Service agreement expiry", "2027-08-01", "2027-08-01"),
        ("Inspection status", "OK", "Due"),
        ("Comment", "Met mast dismantled 2019", "Built on site of dismantled V27"),
        ("Warranty end", "2025-01-01", "2026-01-01"),
        ("Last service", "2026-05-01", "2026-05-02"),
        ("Design life (years)", "20", "20"),
        ("Last gearbox oil change", "2026-05-01", "2026-05-02"),
        ("Statutory inspection due", "2027-05-01", "2027-05-02"),
        ("Decommissioning (EUR)", "150000", "150000"),
        ("Grid connection", "Cable", "Cable"),
        ("Service provider", "Enercon", "Vestas"),
        ("Comment", "Old lift removed 2021", ""),
        ("State", "Texas", "Iowa"),
        ("Owner", "Total Wind", "Total Wind"),
        ("Installation date", "2019-06-01", "2019-06-01"),
        ("No. of turbines", "2", "2"),
        ("Stillgelegt am", "30.12.1899", "01.01.1970"),
    ],
    ids=str,
)
def test_a_column_that_changes_nothing_is_neither_refused_nor_doubted(write, column):
    read = Reading(write, register(*column))
    assert (read.answer, read.doubts) == (Reading(write, register()).answer, [])


@pytest.mark.parametrize(
    "column",
    [
        ("End date", "2025-04-30", "2029-04-30"),
        ("Poistettu", "", "2025-04-30"),
        ("Decommissioning (planned)", "2030", ""),
        ("Design life (years)", "15", "15"),
        ("Lifecycle stage", "Operational", "Dismantled"),
        ("Status (operator)", "Operating", "Decommissioned"),
        ("Last known status", "Operating", "Decommissioned"),
        ("Decommissioning date (per permit)", "2028-06-30", "2028-06-30"),
        ("Last day of operation", "", "2024-06-30"),
        ("Category", "Wind", "Substation"),
        ("COD", "2021-03-01", "2021-03-01"),
        ("Start date", "2021-03-01", "2021-03-01"),
        ("No. of turbines", "8", "5"),
        ("Asset type", "Turbine", "Met mast"),
        ("Failed component", "", "gearbox"),
    ],
    ids=str,
)
def test_a_column_that_could_matter_is_a_doubt_with_a_key_for_either_choice(write, column):
    clean = Reading(write, register()).answer
    read = Reading(write, register(*column))
    (doubt,) = read.doubts
    assert (read.answer, repr(column[0]) in doubt) == (clean, True)
    read_it, leave_it = (
        Reading(write, register(*column), how={"turbines": choice}) for choice in keys_in(doubt)
    )
    assert read_it.answer != clean
    assert (leave_it.answer, leave_it.doubts) == (clean, [])


@pytest.mark.parametrize(
    "column",
    [("Dismantled", "0", "1"), ("life", "20+5", "TBC"), ("status", "Active", "Refused")],
)
def test_a_known_column_that_cannot_be_read_is_a_doubt(write, column):
    read = Reading(write, register(*column))
    (doubt,) = read.doubts
    assert (read.answer, column[2] in doubt) == (Reading(write, register()).answer, True)


@pytest.mark.parametrize(
    "column",
    [
        ("Gearbox replaced", "", "2024-05-01"),
        ("Drive train", "Geared", "Direct drive"),
        ("Manufacturer", "Vestas", "Enercon"),
        ("Brand", "Vestas", "Enercon"),
        ("Last gearbox replacement", "", "2024-05-01"),
        ("Remarks", "", "dismantled 2021"),
        ("Remarks", "", "The turbine was scrapped in 2021"),
        ("Remarks", "", "Destroyed by fire and dismantled in 2021"),
        ("Remarks", "", "Fire in 2021; scrapped"),
        ("Remarks", "", "Hit by crane. Dismantled 2021"),
        ("Remarks", "", "Außer Betrieb seit 2021"),
        ("Remarks", "", "Fire 2023; dismantled"),
    ],
    ids=str,
)
def test_a_column_that_tells_of_something_else_is_a_doubt_until_it_is_ignored(write, column):
    (doubt,) = Reading(write, register(*column)).doubts
    assert (f"row 3: {column[2]!r}" in doubt, "decommissioned" in doubt) == (True, False)
    assert Reading(write, register(*column), how={"turbines": keys_in(doubt)[-1]}).doubts == []


def test_a_key_may_use_our_name_for_a_column_that_only_resembles_ours(write):
    how = {"turbines": {"where": {"decommissioned": ""}}}
    read = Reading(write, register("Removal date", "2025-01-01", ""), how=how)
    assert ([each.id for each in read.spec.turbines], len(read.doubts)) == (["T02"], 1)


@pytest.mark.parametrize("header", ["Start date", "Year first commissioned", "Date (handover)"])
def test_the_commissioning_is_guessed_with_a_doubt(write, header):
    read = Reading(write, f"id,{header},Commissioning cost\nT01,2020-01-01,45000\n")
    (doubt,) = read.doubts
    assert (read.gearbox, keys_in(doubt)[0]) == (ORIGINAL, {"columns": {"commissioned": header}})


@pytest.mark.parametrize(
    "file",
    [
        "Kelmarsh_WT_Static.xlsx",
        "hill-of-towie-turbine_metadata.csv",
        "la-haute-borne-static-information.csv",
    ],
)
def test_a_real_register_has_no_doubt(cli, tmp_path, file):
    result = cli(
        "init", tmp_path / "farm.yaml", "--register", data(f"registers/{file}"), "--strict"
    )
    assert result.code == 0, result.err


@pytest.mark.parametrize(
    "cell",
    ["31.12.1899", "01.01.1900", "1/0/1900", "30-Dec-1899", "01.01.1970", "1753-01-01 00:00:00"],
)
def test_a_null_date_is_no_date(write, cell):
    (doubt,) = Reading(write, f"id,commissioned\nT01,{cell}\n").doubts
    assert "no commissioning date for T01" in doubt


@pytest.mark.parametrize("cell", ["2019, 2021", "2019/2020/2021", "2019 & 2020", "2019-21"])
def test_several_years_are_their_middle_one_with_a_doubt(write, cell):
    read = Reading(write, f'id,commissioned\nT01,"{cell}"\n')
    assert (read.gearbox, len(read.doubts)) == (ORIGINAL, 1)


def test_an_end_of_two_digits_is_after_the_start(write):
    read = Reading(write, "id,commissioned,retired\nT01,15/06/25,15/06/44\n")
    assert read.spec.turbines[0].remaining == 209  # whole months from 2027-01-01 to 2044-06-15


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("14.05.2012 8.30", "2012-05-14T08:30:00"),
        ("2012-05-14-08.30.15.000000", "2012-05-14T08:30:15"),
        ("14 May 2012 08.30", "2012-05-14T08:30:00"),
        ("14.5.2012 kl. 8.30", "2012-05-14T08:30:00"),
        ("31/01/2023 7", "2023-01-31T07:00:00"),
        ("31/01/2023 24", "2023-01-31T23:59:59"),
        ("2023-01-31 24:00", "2023-01-31T23:59:59"),
    ],
)
def test_times(cell, moment):
    assert str(parse_dates([cell]).moments[0]) == moment


def test_a_farm_called_total_is_no_total(write):
    text = "farm,id,commissioned\nTotal Moor,T01,2020-01-01\nTotal,,\n"
    assert [each.id for each in Reading(write, text).spec.turbines] == ["T01"]


def workbook(path, merged=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(path)
    return path


NEW = date(2020, 1, 1)


def test_a_merged_cell_holds_for_all_its_rows(write, tmp_path):
    rows = [["farm", "id", "commissioned"], ["North", "N1", NEW], [None, "N2"], ["South", "S1"]]
    read = Reading(write, workbook(tmp_path / "r.xlsx", ["A2:A3", "C2:C4"], Sheet=rows))
    turbines = [(each.farm, each.ages[0]) for each in read.spec.turbines]
    assert turbines == [("North", ORIGINAL), ("North", ORIGINAL), ("South", ORIGINAL)]


def test_a_merged_cell_of_an_ods_file_holds_for_all_its_rows(write, tmp_path):
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    def cell(text, rows=1):
        traits = f'office:value-type="string" table:number-rows-spanned="{rows}"'
        return f"<table:table-cell {traits}><text:p>{text}</text:p></table:table-cell>"

    covered = "<table:covered-table-cell/>"
    gap = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    notes = row(cell("Notes", rows=9))
    turbines = (
        gap
        + row(cell("id"), cell("commissioned"), cell("farm"))
        + row(cell("N1"), cell(NEW, rows=3), cell("North", rows=2))
        + row(cell("N2"), covered, covered)
        + row(cell("S1"), covered, cell("South"))
    )
    sheets = (
        f'<table:table table:name="{name}">{rows}</table:table>'
        for name, rows in {"Notes": notes, "Turbines": turbines}.items()
    )
    with ZipFile(tmp_path / "r.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:body>{''.join(sheets)}</office:body>")
    read = Reading(write, tmp_path / "r.ods")
    found = [(each.farm, each.ages[0]) for each in read.spec.turbines]
    assert found == [("North", ORIGINAL), ("North", ORIGINAL), ("South", ORIGINAL)]


@pytest.mark.parametrize(
    ("struck", "age"), [("A2", ORIGINAL), ("C2", ORIGINAL), ("D2", RENEWED), ("A9", RENEWED)]
)
def test_a_row_that_is_struck_through_is_a_doubt(write, tmp_path, struck, age):
    """It closes no finding. A struck cost, or an empty cell, says nothing of the work."""
    book = Workbook()
    book.active.append(["turbine", "component", "date", "cost"])
    book.active.append(["T02", "gearbox", date(2026, 1, 1), 250])
    book.active["B2"].font = Font(bold=True, strike=False)
    book.active[struck].font = Font(strike=True)
    book.save(tmp_path / "log.xlsx")
    read = Reading(write, replacements=tmp_path / "log.xlsx", findings=FINDING)
    assert (read.gearbox, bool(read.doubts)) == (age, age == ORIGINAL)
    assert all("struck through in row 2" in doubt for doubt in read.doubts)


@pytest.mark.parametrize("id", ["T1-T6", "WTG 01 to WTG 12", "A1, A2, A3"])
def test_an_id_that_looks_like_several_is_a_doubt(write, id):
    text = f'id,commissioned\n"{id}",2020-01-01\nA1-A01,2020-01-01\nT7-2,2020-01-01\n'
    (doubt,) = Reading(write, text).doubts
    assert f"looks like several in row 2: {id!r};" in doubt
    assert Reading(write, text, how={"turbines": keys_in(doubt)[0]}).doubts == []


def test_a_turbine_that_is_merged_over_its_blades_is_one(write, tmp_path):
    rows = [["id", "commissioned", "Blade"], ["T01", NEW, "A"], [None, None, "B"]]
    read = Reading(write, workbook(tmp_path / "r.xlsx", ["A2:A3", "B2:B3"], Sheet=rows))
    assert ([each.id for each in read.spec.turbines], read.doubts) == (["T01"], [])


def test_like_rows_that_are_not_merged_are_not_one_turbine(write, tmp_path):
    rows = [["Location", "id", "commissioned"], ["Elm", "T1", NEW], ["Ash", "T1", NEW]]
    with pytest.raises(InputError, match="'T1' is in row 2 too"):
        Reading(write, workbook(tmp_path / "r.xlsx", Sheet=rows))


@pytest.mark.parametrize(
    "headers", ["Site (OEM),Code", "Site (owner),Code", "Farm (SCADA),Project code", "Plant,Code"]
)
def test_the_farm_is_guessed_where_ids_repeat(write, headers):
    text = f"{headers},id,commissioned\nElm,1,T1,2020-01-01\nAsh,2,T1,2020-01-01\n"
    read = Reading(write, text)
    assert ([each.id for each in read.spec.turbines], len(read.doubts)) == (["Elm/T1", "Ash/T1"], 1)


def test_a_formula_with_no_result_is_refused_only_where_it_is_read(write, tmp_path):
    def with_a_formula(header):
        rows = [["id", "commissioned", header], ["T01", NEW, "=DATE(2025,6,30)"]]
        return Reading(write, workbook(tmp_path / "r.xlsx", Sheet=rows))

    assert with_a_formula("Age").gearbox == ORIGINAL
    with pytest.raises(InputError, match=r"row 2, column 'retired': a formula .* save it again"):
        with_a_formula("retired")


def test_only_a_first_spec_needs_its_rated_power_computed(cli, write, tmp_path):
    rows = [["id", "commissioned", "kW"], ["T01", NEW, "=2*1000"]]
    register = workbook(tmp_path / "r.xlsx", Sheet=rows)
    assert Reading(write, register).gearbox == ORIGINAL
    outcome = cli("init", tmp_path / "first.yaml", "--register", register)
    assert (outcome.code, "column 'kW': a formula" in outcome.err) == (2, True)


def test_a_formula_with_a_result_is_read_and_a_placeholder_is_not(write, tmp_path):
    def with_a_result(*result):
        with xlsxwriter.Workbook(tmp_path / "r.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["id", "commissioned"])
            sheet.write(1, 0, "T01")
            sheet.write_formula(1, 1, "=DATE(2020,1,1)", None, *result)
        return Reading(write, tmp_path / "r.xlsx")

    assert with_a_result(43831).gearbox == ORIGINAL
    with pytest.raises(InputError, match="a formula with no stored result"):
        with_a_result()


def test_the_sheet_that_needs_no_guess_is_read_and_an_earlier_one_is_a_doubt(write, tmp_path):
    orders = [["Turbine", "Component", "Date"], ["T01", "Gearbox", date(2026, 1, 1)]]
    turbines = [["Turbine", "Commissioned"], ["T01", NEW]]
    ordinary = Reading(write, workbook(tmp_path / "r.xlsx", Turbines=turbines, Orders=orders))
    assert (ordinary.gearbox, ordinary.doubts) == (ORIGINAL, [])
    read = Reading(write, workbook(tmp_path / "r.xlsx", Orders=orders, Turbines=turbines))
    (doubt,) = read.doubts
    assert (read.gearbox, keys_in(doubt)) == (
        ORIGINAL,
        [{"sheet": "Turbines"}, {"sheet": "Orders"}],
    )


FRAME = pd.DataFrame({"id": ["T1", "T2"], "commissioned": pd.to_datetime(["2020-01-01"] * 2)})
GSRN = [570714700000000027, 570714700000000034]


@pytest.mark.parametrize(
    ("turbines", "expected"),
    [
        (FRAME.assign(id=GSRN), [(str(id), None) for id in GSRN]),
        (FRAME.assign(farm="A").set_index(["farm", "id"]), [("T1", "A"), ("T2", "A")]),
        (FRAME.assign(farm="A").set_index(["farm", "id"], drop=False), [("T1", "A"), ("T2", "A")]),
        (FRAME.assign(farm=[float("nan"), "A"]).to_dict("records"), [("T1", None), ("T2", "A")]),
    ],
    ids=["long ids", "two levels", "levels that are columns too", "NaN"],
)
def test_frames(turbines, expected):
    read = load_spec(keys(turbines=turbines)).turbines
    assert [(each.id, each.farm) for each in read] == expected
    assert {each.ages for each in read} == {(ORIGINAL,)}


def test_lives_as_timedeltas():
    frame = pd.DataFrame({"time": pd.to_timedelta([36, 48, 96], unit="h"), "failed": [1, 1, 0]})
    result = fit_life(frame)
    assert (result.unit, result.fits[0].lives.time.tolist()) == ("day", [1.5, 2, 4])


def test_a_removal_after_the_records_end_is_a_survivor(write):
    rows = ["2010-01-01,2010-01-11,1", "2010-01-01,2010-03-01,1", "2010-02-01,2010-02-09,1"]
    path = write("\n".join(["installed,removed,failed", *rows]), "lives.csv")
    lives = fit_life(path, as_of="2010-01-31").fits[0].lives
    assert (lives.time.tolist(), lives.failed.tolist()) == ([10, 30], [True, False])


def test_one_id_at_two_farms_is_two_turbines_in_a_fit(write):
    rows = ["N,T1,x,2010-01-01", "S,T1,x,2010-01-11", "N,T1,x,2010-01-31", "S,T1,x,2010-02-20"]
    path = write("\n".join(["farm,turbine,part,date", *rows]), "log.csv")
    lives = fit_life(path, as_of="2010-02-21", unit="days").fits[0].lives
    assert lives.time[lives.failed].tolist() == [30, 40]


@pytest.mark.parametrize(
    ("header", "units"),
    [("", [""] * 6), ("engine", ["A"] * 6), ("bus", ["A", "B", "A", "B", "A", "B", "A", "B"])],
)
def test_ages_that_look_cumulative_are_a_doubt(write, header, units):
    ages = [900, 800, 1700, 1600, 2300, 2200, 3000, 2900] if "B" in units else range(900, 6000, 900)
    last = len(units) - len(set(units))
    rows = [
        f"{unit},{age},{int(row < last)}"
        for row, (unit, age) in enumerate(zip(units, ages, strict=True))
    ]
    path = write("\n".join([f"{header},days,failed", *rows]), "lives.csv")
    assert any("--column total_age=days" in each for each in fit_life(path).warnings)
    assert fit_life(path).fits[0].lives.time.max() == (900 if header == "engine" else max(ages))
    columns = {"total_age": "days"} | ({"turbine": header} if header else {})
    assert fit_life(path, columns=columns).fits[0].lives.time.max() == 900
