"""Past a stated limit comes a clear refusal, before anything large is allocated."""

import resource
import subprocess
import sys
import zipfile

import pytest
from openpyxl import Workbook
from support import CREW, TURBINE, keys, part

MEMORY, SECONDS = 1_500_000_000, 20  # of address space, and of processor time
LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 9)}]\n" for level in range(1, 12)
)


def refused(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))

    command = [sys.executable, "-m", "wmplan", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    return (result.returncode, result.stdout) == (2, "") and "limit" in result.stderr


@pytest.mark.parametrize(
    "content",
    [
        "#" * 6_000_000,
        "a: " + "[" * 100_000,
        LAUGHS,
        "a: &a [*a]",
        keys(life="1e9 years"),
        keys(*[part()] * 201),
    ],
    ids=["size", "nesting", "aliases", "a circle", "periods", "components"],
)
def test_specs(write, content):
    assert refused("plan", write(content))


@pytest.mark.parametrize(
    "arguments",
    [
        ["simulate", TURBINE, "--runs", 10**12],
        ["simulate", TURBINE, "--jobs", 10**6],
        ["periodic", TURBINE, "--policy", "age", "--set", "period=day"],
        ["periodic", TURBINE, "--policy", "block", "--set", "period=day", "--years", 99],
        ["pmspic", TURBINE, "--set", "period=day", "--set", "life=99 years"],
        ["pmspic", TURBINE, "--set", "period=3 days", "--solver", "scip"],
        ["farm", "plan", CREW, "--set", "crew.horizon=1e9"],
        ["farm", "simulate", CREW, "--length", 10**9],
    ],
    ids=lambda arguments: " ".join(str(each) for each in arguments if each not in (TURBINE, CREW)),
)
def test_runs_and_state_spaces(arguments):
    assert refused(*arguments)


@pytest.mark.parametrize("rows", [200_001, 5_000_001], ids=["turbines", "rows"])
def test_tables(write, rows):
    write("id\n" + "T\n" * rows, "register.csv")
    assert refused("plan", write(keys(turbines="register.csv")))


def test_workbooks(write, tmp_path):
    spec = write(keys(turbines="register.xlsx"))
    book = Workbook()
    book.active["A1"], book.active["XFD1000000"] = "id", "stray"
    book.save(tmp_path / "register.xlsx")
    assert refused("plan", spec)

    with (
        zipfile.ZipFile(
            tmp_path / "register.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(31):
            member.write(bytes(10_000_000))
    assert refused("plan", spec)
