"""Workbooks, read back by another library; and the command line's help and completion."""

import os
import subprocess
import sys
from datetime import datetime

import openpyxl
import pytest
from support import keys, part

pytestmark = pytest.mark.usefixtures("rough_estimates")


def test_cells_keep_their_kinds(cli, write, tmp_path):
    ids = ["007", "=1+1", "2020-01-01", "http://x"]
    spec = write(keys(part(), period="quarter", turbines=[{"id": id} for id in ids]))
    assert cli("plan", spec, "--output", tmp_path / "plan.xlsx").code == 0
    book, result = (
        openpyxl.load_workbook(tmp_path / "plan.xlsx"),
        cli("plan", spec, "--format", "json").json,
    )
    sheet = book["Turbines"]
    columns = {column[0].value: column[1:] for column in sheet.columns}
    assert [(cell.value, cell.data_type) for cell in columns["Id"]] == [
        (each["id"], "s") for each in result["turbines"]
    ]
    first = result["turbines"][0]
    assert columns["Date"][0].value == datetime.fromisoformat(first["date"])
    assert columns["Cost"][0].value == pytest.approx(first["cost"])
    assert columns["Failure probability"][0].number_format == "0.0%"
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3]) == ("B2", "A1:")
    assert book.sheetnames[-1] == "Assumptions and doubts"


def test_help_reads_as_other_tools_does(cli):
    printed = cli("plan", "--help").out
    assert printed.startswith("Usage: wmplan plan [OPTIONS] SPEC\n")
    assert "<" not in printed


def test_the_shell_completes_commands():
    asked = {"_WMPLAN_COMPLETE": "complete_bash", "COMP_WORDS": "wmplan sim", "COMP_CWORD": "1"}
    printed = subprocess.check_output(
        [sys.executable, "-m", "wmplan"], env=os.environ | asked, text=True
    )
    assert printed.split() == ["simulate"]
