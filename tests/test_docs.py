"""The docs' commands and examples run, and their links and limits are true."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

from wmplan import limits, load_spec

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def run_commands(cli, page, monkeypatch):
    """Yield what each run of wmplan prints."""
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program == "python":
            subprocess.run([sys.executable, *arguments], check=True)
        elif program == "cd":
            monkeypatch.chdir(*arguments)
        else:
            for option, few in (("--runs", "4"), ("--length", "8")):  # a command need only run
                if option in arguments:
                    arguments[arguments.index(option) + 1] = few
            if arguments[0] == "sweep":  # its first point will do
                arguments = [
                    re.sub(r"(=[\d.]+)\.\.[\d.]+:[\d.]+", r"\1", word) for word in arguments
                ]
            result = cli(*arguments)
            assert (program, result.code) == ("wmplan", 0), f"{line}\n{result.err}"
            yield result.out


@pytest.mark.slow
@pytest.mark.usefixtures("rough_estimates")
def test_the_weekly_routine_shows_what_each_command_prints(cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    monkeypatch.chdir(tmp_path)
    page = ROOT / "docs" / "weekly.md"
    *shown, cron_line = blocks(page, "text")
    printed = list(run_commands(cli, page, monkeypatch))
    assert len(shown) == 8
    for block, output in zip(shown, printed, strict=False):
        assert output.startswith(block)
    cron = cli(*shlex.split(cron_line.partition("wmplan")[2].replace("today", "2027-05-03")))
    assert (cron.code, cron.out, Path("plan.ics").exists()) == (0, "", True)


@pytest.mark.slow
@pytest.mark.usefixtures("rough_estimates")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_examples(cli, page, tmp_path, monkeypatch, write):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    monkeypatch.chdir(tmp_path)
    # Here a command need only run.
    monkeypatch.setattr("wmplan.planners.campaign.heuristics.PILOT_ROUNDS", 1)
    monkeypatch.setattr("wmplan.planners.campaign.heuristics.PILOT_LIVES", 1)
    monkeypatch.setattr("wmplan.planners.campaign.tuning._ROUNDS", 1)
    if page.name != "weekly.md":  # it has a test of its own
        list(run_commands(cli, page, monkeypatch))
    for spec in blocks(page, "yaml"):
        assert load_spec(write(spec)).turbines
    for code in blocks(page, "python"):
        exec(code, {})
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / (target or page.name)
        assert linked.exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert heading in [
                re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in titles
            ]


@pytest.mark.slow
def test_the_readme_shows_real_output(cli, monkeypatch):
    monkeypatch.chdir(ROOT / "configs" / "campaign")
    assert cli("plan", "spec.yaml").out.startswith(blocks(PAGES[0], "text")[0])


def test_every_limit_is_stated():
    stated = re.findall(
        r"\d[\d,]*\d", (ROOT / "docs" / "spec.md").read_text("utf-8").partition("## Limits")[2]
    )
    assert {
        f"{each.most:,}" for each in vars(limits).values() if isinstance(each, limits.Limit)
    } <= set(stated)


def test_every_key_is_explained(cli):
    schema, page = cli("schema").json, (ROOT / "docs" / "spec.md").read_text("utf-8")
    keys = {key for section in [schema, *schema["$defs"].values()] for key in section["properties"]}
    assert keys <= set(re.findall(r"\w+", page))
