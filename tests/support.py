"""Small specs and shared paths."""

import tempfile
from pathlib import Path

import pytest
import yaml
from hypothesis import strategies as st

from wmplan import load_spec
from wmplan.domain.cohort import Cohort
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.recursion import solve_cohort

ROOT = Path(__file__).parent.parent
TURBINE = ROOT / "configs" / "turbine.yaml"
FARM = ROOT / "configs" / "farm" / "spec.yaml"
CREW = ROOT / "configs" / "crew" / "spec.yaml"
FROZEN = ROOT / "tests" / "version_1"
WINTER_DEAR = [15, 13, 11, 9, 7, 5, 5, 7, 9, 11, 13, 15]


def data(name):
    """A third-party file, which cannot be shipped with the project."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"third-party data is not here: {name}")
    return path


def part(scale=80, shape=3, preventive=46.75, corrective=202, **more):
    return {
        "lifetime": {"weibull": {"scale": scale, "shape": shape}},
        "preventive_cost": preventive,
        "corrective_cost": corrective,
        **more,
    }


def keys(*parts, **more):
    """A spec whose components are a, b, c, …; one gearbox by default."""
    names = [chr(97 + index) if index < 26 else f"p{index}" for index in range(len(parts))]
    components = dict(zip(names, parts, strict=True)) or {"gearbox": part()}
    return {"as_of": "2027-01-01", "life": 240, "mobilization": 5, "components": components, **more}


def load(content, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "spec.yaml"
        path.write_text(yaml.safe_dump(content, sort_keys=False))
        return load_spec(path, **options)


def lifecycle(content):
    """Our planner as a policy, for a spec of one design."""
    spec = load(content)
    return LifecyclePolicy(solve_cohort(spec.by_design()[0].problem(), Cohort.of(spec.in_service)))


def shared_farm(spec):
    """The campaign planner's arrays, for a spec of one farm."""
    (group,) = spec.groups()
    return SharedFarm.of(group)


def turbine(*settings):
    return load_spec(TURBINE, settings=settings)


def random_parts(fewest, most, scale=(6, 40), oldest=20):
    one = st.builds(
        lambda scale, shape, preventive, ratio, age: part(
            scale, shape / 10, preventive, preventive * ratio, age=age
        ),
        st.integers(*scale),
        st.integers(12, 45),
        st.integers(2, 40),
        st.integers(2, 9),
        st.integers(0, oldest),
    )
    return st.lists(one, min_size=fewest, max_size=most)
