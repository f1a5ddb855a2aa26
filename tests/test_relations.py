"""The relations of `relations.py` on a few seeds. The benchmark's `relations` runs a thousand."""

import pytest
from relations import RELATIONS, Case


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "keys", "terms"),
    [(912, {"farms"}, {"cost", "capacity"}), (955, set(), {"cost", "notice"})],
)
def test_a_random_spec_holds_every_relation(seed, keys, terms):
    """Some relations need a region, a notice or none, or a seed that four divides."""
    case = Case(seed)
    assert keys <= set(case.keys) and terms <= set(case.campaign)
    assert ("notice" in case.campaign) == ("notice" in terms)
    for relation in RELATIONS:
        relation(case)
