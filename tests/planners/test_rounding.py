"""No figure and no choice may hang on an input's last bits, since those differ by processor."""

import pytest
from support import FROZEN, turbine

import wmplan
from wmplan.planners.lifecycle.fleet_bound import lower_bound

SCALES = ["80", "80.00000000000003", "79.99999999999994"]


def turbines(*settings):
    return [turbine(f"components.gearbox.lifetime.weibull.scale={s}", *settings) for s in SCALES]


def test_the_bound_does_not_amplify_rounding():
    first, *others = [lower_bound(spec).cost for spec in turbines("life=120")]
    assert others == pytest.approx([first, first], rel=1e-12)


@pytest.mark.slow
def test_pmspic_picks_the_same_one_of_equally_cheap_calendars():
    first, *others = [wmplan.pmspic(spec).to_dict()["turbines"][0] for spec in turbines()]
    assert first["status"] == "optimal"
    assert [other["visits"] for other in others] == [first["visits"]] * 2


def test_the_calibration_of_a_signal_is_the_same_in_every_unit():
    histories = FROZEN / "configs" / "data" / "histories.csv"
    fits = [wmplan.fit_degradation(histories, unit=unit) for unit in ("days", "weeks", "years")]
    first, *others = [fit.to_dict()["fits"][0]["calibration"] for fit in fits]
    assert others == [pytest.approx(first, rel=1e-9)] * 2
