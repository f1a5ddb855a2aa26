"""The lower bound of a fleet, against each turbine's exact optimum."""

import pytest
from exact import exact_cost
from support import keys, part


def optimum(*, age=3, life=12, failed=(), finding=None):
    findings = [{"component": "a", "fails_in": finding}] if finding else []
    spec = keys(part(10, 3, 10, 100, age=age), life=life, findings=findings)
    return exact_cost(spec | {"turbines": [{"failed": failed}]})


@pytest.mark.parametrize(
    ("first", "other"),
    [
        ({"finding": "1 to 3"}, {"finding": "20 to 40"}),
        ({}, {"finding": "20 to 40"}),
        ({}, {"age": 9}),
        ({}, {"life": 6}),
        ({}, {"failed": ["a"]}),
    ],
    ids=["findings", "a finding and none", "ages", "lives", "a failure"],
)
def test_turbines_that_differ_in_one_thing_are_each_bounded_by_themselves(cli, write, first, other):
    fleet = {"T1": first, "T2": other, "T3": other}
    turbines = [
        {
            "id": id,
            "ages": {"a": facts.get("age", 3)},
            "life": facts.get("life", 12),
            "failed": facts.get("failed", []),
        }
        for id, facts in fleet.items()
    ]
    findings = [
        {"turbine": id, "component": "a", "fails_in": facts["finding"]}
        for id, facts in fleet.items()
        if "finding" in facts
    ]
    spec = write(keys(part(10, 3, 10, 100), life=12, turbines=turbines, findings=findings))
    result = cli("simulate", spec, "--policy", "run-to-failure", "--runs", 2, "--format", "json")
    exact = optimum(**first) + 2 * optimum(**other)
    assert 0.99 < result.json["lower_bound"] / exact < 1 + 1e-9
