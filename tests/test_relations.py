"""The relations of `relations.py` on a few seeds. The benchmark's `relations` runs a thousand."""

import pytest
from relations import RELATIONS, Case


@pytest.mark.slow
@pytest.mark.parametrize("seed", [82, 955])
def test_a_random_spec_holds_every_relation(seed):
    case = Case(seed)
    for relation in RELATIONS:
        relation(case)
