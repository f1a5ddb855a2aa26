"""What `plan --previous` says has changed."""

import pytest
from cases import lasting
from printed import cell
from support import keys, part


@pytest.fixture
def replan(cli, write, tmp_path):
    def run(before, after, format="json"):
        fleet, last = {"turbines": [{"id": "T1"}]}, tmp_path / "last.json"
        cli("plan", write(fleet | before), "--output", last)
        return cli("plan", write(fleet | after), "--previous", last, "--format", format)

    return run


@pytest.mark.parametrize(
    ("period", "was", "is_now"),
    [("month", "Sep 2027: a", "Jul 2027: a"), ("quarter", "2029-01-01: a", "2028-07-01: a")],
)
def test_the_page_shows_a_moved_visit_as_it_was_and_is(replan, period, was, is_now):
    """An older part brings the visit from period 9 to period 7."""
    before = keys(lasting(10), period=period, life=14, discount_rate="10%")
    page = replan(before, before | {"components": {"a": lasting(10, age=2)}}, format="html")
    assert [cell(page, "T1", heading) for heading in ("Change", "Was", "Is now")] == [
        "moved",
        was,
        is_now,
    ]


@pytest.mark.parametrize(
    ("median", "corrective", "cause"),
    [("2 to 3 years", 100, "the learned lifetime of a"), ("4 to 6 years", 1000, "no event")],
)
def test_the_learned_lifetime_is_blamed_only_when_it_has_shifted(replan, median, corrective, cause):
    def spec(median, corrective):
        lifetime = {"lifetime": {"learn": {"median": median, "shape": "3 to 4"}}}
        return keys(
            part(preventive=10, corrective=corrective) | lifetime, period="quarter", life=24
        )

    (change,) = replan(spec("4 to 6 years", 100), spec(median, corrective)).json["changes"]
    assert (change["change"], change["cause"].startswith(cause)) == ("moved", True)


def test_causes_beyond_the_third_are_counted(replan):
    before = keys(*[lasting(10)] * 5, life=18)
    after = before | {"turbines": [{"id": "T1", "failed": list("abcde")}]}
    (change,) = replan(before, after).json["changes"]
    assert change["cause"] == "a failure of a; a failure of b; a failure of c; and 2 more"
