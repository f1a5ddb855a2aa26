"""The figures of `fit degradation`."""

from printed import pick
from pytest import approx


def test_priors_from_three_zigzags(cli, write):
    """The lines start at 1, 2 and 3, and rise by 2, 3 and 4. Each of four steps is off by 0.5."""
    rows = [
        f"U{unit},{time},{unit + (unit + 1) * time + 0.5 * (time % 2)}\n"
        for unit in (1, 2, 3)
        for time in range(5)
    ]
    path = write("unit,time,value\n" + "".join(rows), "histories.csv")
    (fit,) = cli("fit", "degradation", path, "--model", "linear", "--format", "json").json["fits"]
    priors, variance = fit["parameters"], 4 * 0.5**2 / (4 - 1)
    assert pick(priors, "threshold", "noise") == approx((2 + 3 * 4, variance**0.5))
    assert pick(priors["intercept"], "mean", "sd") == approx((2, 1))
    # The noise alone would spread the slopes by its variance over the time watched.
    assert pick(priors["drift"], "mean", "sd") == approx((3, (1 - variance / 4) ** 0.5))
    assert pick(fit["calibration"], "failures", "predictions") == (3, 3 * 4)
