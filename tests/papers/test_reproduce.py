"""`scripts/test` runs all of `wmplan reproduce`. These tests show that its verdicts can fail."""

from dataclasses import replace
from itertools import pairwise
from math import isfinite

import pytest

from wmplan import reproduce
from wmplan.domain.lifetimes import Weibull
from wmplan.papers.cells import Tied, judge, read_paper
from wmplan.papers.farms import Experiments
from wmplan.papers.reproduce import PAPERS
from wmplan.parallel import Workers


@pytest.mark.slow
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


@pytest.mark.long
def test_or_tools_gives_the_same_verdicts():
    ours, theirs = (
        {each.cell: each for each in reproduce("renewal", solver=solver).cells}
        for solver in ("auto", "cp-sat")
    )
    assert all(ours[name].verdict == cell.verdict for name, cell in theirs.items())
    assert sum(cell.solver == "cp-sat" for cell in theirs.values()) >= 20


@pytest.mark.long
def test_the_farm_experiments_fill_every_cell():
    experiments = Experiments(Workers(), runs=1, length=16, turbines=6, horizon=10)
    findings, columns = {}, {}
    for cell in read_paper("farm")[1]:
        value = experiments.cell(cell)
        if cell.table == "Findings":
            findings[cell.row] = {"holds": True, "fails": False}[value]
        else:
            assert isfinite(value.mean)
            columns.setdefault(cell.column, {})[cell.row.partition(",")[0]] = value.mean

    # The counts and the money are booked apart, and the synthetic prices tie them together.
    policies = {name: own for name, own in columns.items() if "net profit" in own}
    assert len(policies) == 7
    for own in policies.values():
        assert own["net profit"] == pytest.approx(own["revenue"] - own["expenditure"])
        stops = (
            own["expenditure"] - own["component cost"] - own["farm visit"] - own["turbine visit"]
        )
        assert 0 <= round(stops / 0.01, 6) <= own["failures"]
        repairs = (own["component cost"] - 0.008 * own["preventive replacements"]) / 0.012
        parts, visits = own["preventive replacements"] + repairs, own["turbine visit"] / 0.0035
        assert own["batch size"] == pytest.approx(parts / max(1, visits))

    def rises(row, *names):
        return all(columns[low][row] < columns[high][row] for low, high in pairwise(names))

    def behind(*names):
        profits = {name: own["net profit"] for name, own in policies.items()}
        return all(profits[name] < profits["mc-cbom"] == max(profits.values()) for name in names)

    def far_behind(name):
        return policies[name]["net profit"] < 0.9 * policies["mc-cbom"]["net profit"]

    single, batched = ("sc-cbm1", "sc-cbm2"), ("bc-cbom1", "bc-cbom2")
    prices = ("12.5", "25", "37.5", "50")
    assert findings == {
        "MC-CBOM earns the most": behind(*single, *batched, "periodic", "reactive"),
        "single-component policies earn less": behind(*single),
        "batched policies earn less": behind(*batched),
        "batched earns less than single-component": all(
            rises("net profit", low, high) for low in batched for high in single
        ),
        "periodic earns far less": far_behind("periodic"),
        "reactive earns far less": far_behind("reactive"),
        "periodic earns less than reactive": rises("net profit", "periodic", "reactive"),
        "batches grow with the price": rises("batch size", *prices),
        "availability grows with the price": rises("availability", *prices),
        "cheap parts deviate more": rises("deviation", "gearbox", "bearing"),
        "cheap parts initiate fewer visits": rises("initiated", "bearing", "gearbox"),
    }
