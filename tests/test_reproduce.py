"""`scripts/test` runs all of `wmplan reproduce`. These tests show that its verdicts can fail."""

from dataclasses import replace

import pytest

from wmplan import reproduce
from wmplan.domain.lifetimes import Weibull
from wmplan.papers.cells import Tied, judge, read_paper
from wmplan.papers.farms import Experiments
from wmplan.papers.reproduce import PAPERS
from wmplan.parallel import Workers


def test_a_perturbed_model_is_a_mismatch(cli, monkeypatch):
    assert cli("reproduce", "renewal").code == 0
    exact = Weibull.log_survival
    monkeypatch.setattr(Weibull, "log_survival", lambda self, ages: 1.002 * exact(self, ages))
    result = cli("reproduce", "renewal", "--format", "csv")
    assert result.code == 1
    assert any("0,0,0,0 PM" in line and "mismatch" in line for line in result.out.splitlines())


@pytest.mark.parametrize(
    ("change", "value", "verdict"),
    [
        ({}, 4.9996, "match"),
        ({}, 5.0006, "mismatch"),
        ({"noise": 0.01}, 5.04, "within-noise"),
        ({"noise": 0.01}, 5.06, "mismatch"),
        ({"verdict": "erratum", "pinned": "6.1"}, 6.12, "erratum"),
        ({"verdict": "erratum", "pinned": "6.1"}, 5.0, "mismatch"),
        ({"printed": "3@4", "noise": 0.01}, Tied("3@5", 0.002), "within-noise"),
        ({"printed": "3@4", "noise": 0.01}, Tied("3@5", 0.02), "mismatch"),
    ],
)
def test_verdicts(change, value, verdict):
    cell = replace(read_paper("renewal")[1][0], **{"printed": "5.000"} | change)
    assert judge(cell, value, "auto").verdict == verdict


def test_every_exception_has_a_reason_and_a_pin():
    for cell in (cell for paper in PAPERS for cell in read_paper(paper)[1] if cell.verdict):
        assert cell.reason
        assert cell.pinned or (cell.verdict == "qualitative" and cell.table != "Findings")


def test_or_tools_gives_the_same_verdicts():
    ours, theirs = (
        {each.cell: each for each in reproduce("renewal", solver=solver).cells}
        for solver in ("auto", "cp-sat")
    )
    assert all(ours[name].verdict == cell.verdict for name, cell in theirs.items())
    assert sum(cell.solver == "cp-sat" for cell in theirs.values()) >= 20


def test_the_farm_experiments_fill_every_cell():
    experiments = Experiments(Workers(), runs=1, length=16, turbines=6, horizon=10)
    values = [experiments.cell(cell) for cell in read_paper("farm")[1]]
    assert all(each in ("holds", "fails") or each.mean == each.mean for each in values)
