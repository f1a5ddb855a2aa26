"""The figures of `sweep`."""

from cases import lasting
from printed import pick, records
from pytest import approx
from support import keys


def test_each_row_has_its_own_points_costs(cli, write):
    spec = write(keys(lasting(10), life=18))
    rows = records(cli("sweep", "plan", spec, "--vary", "mobilization=1..7:3", "--format", "csv"))
    names = ("mobilization", "period", "expected_cost", "saving")
    assert [[float(each) for each in pick(row, *names)] for row in rows] == [
        approx([visit, 9, 10 + visit, 90]) for visit in (1, 4, 7)
    ]
