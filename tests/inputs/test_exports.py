"""Small files laid out as real exports are. Their values are synthetic.

Each is read rightly, or raises a doubt or a refusal whose own advice then leads to the right
answer.
"""

import json
import os
import shlex
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from wmplan.domain.lifetimes import Weibull

EXPORTS = Path(__file__).parent / "exports"
LIVES = "fit life lives.csv --distribution weibull"
LOG = (
    "fit life log.csv --register turbines.csv --since 2010-06-01 --as-of 2026-12-01 --unit years "
    "--distribution weibull"
)
SAP = (
    f"{LOG} --column 'turbine=Functional Location' --column 'date=Actual finish' "
    "--column 'kind=Order Type' --column 'status=System status'"
)
SEASON = "fit season spec.yaml"
# Shape, scale, failures and survivors.
IN_HOURS, IN_YEARS = (2.6661, 78367.3, 7, 9), (3.2344, 14.2741, 6, 8)
WITH_PLANNED_WORK = (3.0501, 16.3888, 4, 10)


@pytest.fixture
def run(cli, monkeypatch):
    # Only Weibull's fit is looked at, and the others take most of the time.
    monkeypatch.setattr(import_module("wmplan.api.fit_life"), "DISTRIBUTIONS", {"weibull": Weibull})

    def in_folder(folder, command):
        monkeypatch.chdir(EXPORTS / folder)
        return cli(*shlex.split(command), "--format", "json")

    return in_folder


def weibull(result):
    (fit,) = result.json["fits"]
    parameters = fit["parameters"]
    return parameters["shape"], parameters["scale"], fit["failures"], fit["survivors"]


def january(result):
    month = result.json["months"][0]
    return month["wind_speed"], month["energy_per_day"], month["price"]


def settled(run, folder, command, said, advice):
    """The first run names what is unsure, and `--strict` stops it. With `advice`, nothing is."""
    if said:
        first = run(folder, f"{command} --strict")
        assert (first.code, first.out) == (2, "")
        assert said in first.err
    result = run(folder, f"{command} {advice} --strict")
    assert result.json["doubts"] == []
    return result


FITS = [
    ("age-beats-hours", LIVES, "--column time=Hours", "--column time=Hours", IN_HOURS),
    ("censor-flag-inverted", LIVES, "", "--column event=is_censored", IN_HOURS),
    ("censored-with-legend-inverted", LIVES, "", "", IN_HOURS),
    ("count-column-ignored", LIVES, "", "", (2.6484, 171231, 11, 144)),
    ("entry-column-ignored", LIVES, "", "", (0.79421, 26545.3, 7, 9)),
    ("failures-only", LIVES, "event:*=failure", "--value event:*=failure", (4.0058, 49968.8, 7, 0)),
    ("fit-stops-at-bound", LIVES, "", "", (0.17253, 1.82231e18, 15, 6000)),
    ("install-removal-dates", LIVES, "", "", (2.6654, 3265.17, 7, 9)),
    (
        "r-status-1-2",
        LIVES,
        "event:1=survivor",
        "--value event:1=survivor --value event:2=failure",
        IN_HOURS,
    ),
    (
        "recurrent-events",
        LIVES,
        "total_age=days",
        "--column total_age=days",
        (5.5357, 1003.52, 12, 5),
    ),
    ("row-number-taken-as-count", LIVES, "", "", IN_HOURS),
    ("thousand-hours", LIVES, "", "", IN_HOURS),
    ("oil-in-reason", LOG, "metal in oil", "--value 'kind:*oil=failure'", IN_YEARS),
    ("one-job-several-days", LOG, "", "", IN_YEARS),
    ("order-status-codes", LOG, "", "", IN_YEARS),
    (
        "only-is-or",
        LOG,
        "",
        "--where action=replaced --where approved=yes --value kind:*=failure",
        IN_YEARS,
    ),
    (
        "only-matches-negation",
        LOG,
        "",
        "--where 'remarks=gearbox replaced' --value kind:*=failure",
        IN_YEARS,
    ),
    *(
        (
            folder,
            SAP,
            "kind:PM01=...",
            "--value kind:PM01=failure --value kind:PM02=preventive",
            WITH_PLANNED_WORK,
        )
        for folder in ("order-empty-date", "sap-types-as-failures")
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "command", "said", "advice", "fit"), FITS, ids=[each[0] for each in FITS]
)
def test_lives(run, folder, command, said, advice, fit):
    assert weibull(settled(run, folder, command, said, advice)) == pytest.approx(fit, rel=5e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "options", "said", "advice"),
    [
        ("interval-left-right", "--column time=upper --unit months", "", ""),
        ("interval-start-as-entry", "--column time=End", "lower=Start", "--column lower=Start"),
    ],
)
def test_lives_that_ended_between_inspections(run, folder, options, said, advice):
    result = settled(run, folder, f"{LIVES} {options}", said, advice)
    assert weibull(result)[:2] == pytest.approx((2.278, 68.48), rel=2e-4)


@pytest.mark.parametrize(
    ("folder", "only", "said"),
    [
        ("only-is-or", "--only action=replaced --only approved=yes", "any one of its conditions"),
        ("only-matches-negation", "--only remarks=replaced", "not replaced"),
    ],
)
def test_only_keeps_its_meaning_and_points_to_where(run, folder, only, said):
    result = run(folder, f"{LOG} {only}")
    assert weibull(result)[2] == 8
    assert any(said in each and "--where" in each for each in result.json["doubts"])


def test_a_dated_log_is_no_table_of_lives(run):
    result = run("downtime-fitted-as-life", f"{LIVES} --unit years".replace("lives", "log"))
    assert weibull(result)[2] == 2
    assert 6.3 < weibull(result)[1] < 7.5
    refused = run("status-log-taken-as-lives", "fit life log.csv")
    assert "A log needs the columns turbine, component and date" in refused.err


def file_key(key, file, **options):
    return "--set " + shlex.quote(f"{key}={json.dumps({'file': file, **options})}")


USUAL = (9, 36, 0.07)  # January's wind, energy and price
DEARER, CALMER = (9, 36, 0.09), (4.5, 4.5, 0.07)
SEASONS = [
    (
        "curve-densities-wide",
        "could each be the power",
        file_key("site.power_curve", "curve.csv", columns={"power": "Power (kW) [1.225 kg/m3]"}),
        USUAL,
    ),
    ("curve-ends-at-rated", "stops at 13 m/s", "--set site.cut_out=25", (14, 48, 0.07)),
    (
        "curve-in-a-row",
        "`units: {power: W}`",
        file_key("site.power_curve", "curve.csv", units={"power": "W"}),
        USUAL,
    ),
    ("curve-wtg", "", "", USUAL),
    ("date-day-of-year", "", "", USUAL),
    ("date-with-spaces", "", "", USUAL),
    ("date-year-month", "", "", USUAL),
    ("era5-components", "", "", USUAL),
    ("hourly-year-without-dates", "", "", USUAL),
    ("price-cent-sign", "", "", DEARER),
    ("price-cents-underscore", "", "", DEARER),
    (
        "price-providers-averaged",
        "Provider Id: AAA",
        file_key("site.price", "price.csv", where={"Market Index Data Provider Id": "AAA"}),
        DEARER,
    ),
    ("price-unnamed-date", "", "", DEARER),
    (
        "price-zones-averaged",
        "`where: {Country: Northland}`",
        file_key("site.price", "price.csv", where={"Country": "Northland"}),
        DEARER,
    ),
    (
        "same-name-two-heights",
        "`columns: {wind_speed: 3}`",
        file_key(
            "site.weather", "wind.csv", columns={"wind_speed": 3}, units={"wind_speed": "m/s"}
        ),
        USUAL,
    ),
    (
        "wind-kmh-no-unit",
        "`units: {wind_speed: km/h}`",
        file_key("site.weather", "wind.csv", units={"wind_speed": "km/h"}),
        CALMER,
    ),
    ("wind-unit-legend", "", "", USUAL),
    ("wind-unit-underscore", "", "", CALMER),
]


@pytest.mark.parametrize(
    ("folder", "said", "advice", "month"), SEASONS, ids=[each[0] for each in SEASONS]
)
def test_sites(run, folder, said, advice, month):
    # The knots of one file are rounded.
    assert january(settled(run, folder, SEASON, said, advice)) == pytest.approx(month, rel=1e-3)


AGES = [
    (
        "cmms-resets-age",
        "'Slip ring brushes replaced up-tower'",
        file_key("replacements", "log.csv", values={"kind": {"*": "skip"}}),
        {"North A": [152, 152]},
    ),
    ("hidden-sheet", "", "", {"NEW1": [84]}),
    (
        "inch-mark",
        "'two lines'",
        file_key("replacements", "log.csv", columns={"description": "none"}),
        {"A": [72]},
    ),
    (
        "log-unknown-asset",
        "",
        "",
        {"North A": [3, 152]},
    ),
    ("register-open-end-date", "", "", {"T01": [174], "T02": [173]}),
    (
        "register-year-range",
        "only years",
        file_key(
            "turbines",
            "turbines.csv",
            values={"commissioned": {"2012": "2012-06-01", "2013/2014": "2013-12-01"}},
        ),
        {"T01": [174], "T02": [156]},
    ),
    (
        "scheduled-maintenance-resets-age",
        "Scheduled Maintenance: ...",
        file_key("replacements", "log.csv", values={"kind": {"Scheduled Maintenance": "skip"}}),
        {"T01": [174], "T02": [174]},
    ),
]


def ages(result):
    return {each["id"]: list(each["ages"].values()) for each in result.json["turbines"]}


@pytest.mark.parametrize(
    ("folder", "said", "advice", "right"), AGES, ids=[each[0] for each in AGES]
)
def test_fleets(run, folder, said, advice, right):
    assert ages(settled(run, folder, "check spec.yaml", said, advice)) == right


@pytest.mark.parametrize(
    ("folder", "age"),
    [("cmms-resets-age", 152), ("status-not-completed", 144), ("weekday-before-date", 1)],
)
def test_the_age_is_right_without_any_key(run, folder, age):
    assert next(iter(ages(run(folder, "check spec.yaml")).values()))[0] == age


@pytest.mark.parametrize(
    ("folder", "planned"),
    [
        ("dismantled-turbine-planned", ["T01"]),
        ("register-same-id-two-farms", ["Elm/T01", "Ash/T01"]),
    ],
)
def test_who_is_planned(run, folder, planned):
    turbines = run(folder, "check spec.yaml --strict").json["turbines"]
    assert [each["id"] for each in turbines if each["service"] == "in service"] == planned


@pytest.mark.parametrize(
    ("folder", "said", "advice"),
    [
        ("sensors-averaged", "sensor=HSS radial", "--where 'sensor=HSS radial'"),
        ("signals-wide", "", ""),
    ],
)
def test_histories(run, folder, said, advice):
    result = settled(run, folder, "fit degradation signals.csv --threshold 10", said, advice)
    fitted = result.json["fits"][0]["parameters"]
    assert (round(fitted["intercept"]["mean"], 2), round(fitted["drift"]["mean"], 4)) == (
        -0.02,
        0.0109,
    )


@pytest.mark.parametrize(
    ("folder", "said"),
    [
        (
            "garbled-header-in-error",
            "row 1: no column for 'id' among Kennung, Anzeige, Betreiber, Start",
        ),
        ("ods-stray-cell", "delete the stray far-off cells"),
    ],
)
def test_refusals(run, folder, said):
    result = run(folder, "check spec.yaml")
    assert result.code == 2
    assert said in result.err


def test_a_near_miss_of_an_id_is_no_other_asset(run, write):
    log = write(
        "turbine,component,date\nNorth A,gearbox,2026-10-01\nNorht A,gearbox,2020-01-01\n",
        "log.csv",
    )
    result = run("log-unknown-asset", f"check spec.yaml --set replacements={log}")
    assert "did you mean 'North A'" in result.json["doubts"][0]


def test_a_part_with_a_longer_name_is_another_part_and_no_slip(run, write):
    log = write("turbine,component,date\nNorth A,generator bearing,2020-01-01\n", "log.csv")
    result = run("log-unknown-asset", f"check spec.yaml --set replacements={log}")
    assert ages(result) == {"North A": [152, 152]}
    assert "generator bearing" in result.json["doubts"][0]


def test_a_signal_of_another_part_is_skipped(run):
    warnings = run("signals-other-component", "farm plan spec.yaml").json["warnings"]
    assert any("unknown component 'tower'" in each for each in warnings)


def test_a_bare_life_among_years_is_a_doubt(run):
    command = "check spec.yaml --set components.gearbox.lifetime.weibull.scale=12"
    assert "`12 years`" in run("bare-duration", command).json["doubts"][0]
    assert run("bare-duration", f"{command}periods").json["doubts"] == []


def test_output_is_utf_8_whatever_the_locale():
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "wmplan", "check", "spec.yaml", "--format", "csv"]
    output = subprocess.check_output(command, cwd=EXPORTS / "ascii-locale", env=os.environ | locale)
    assert "Ringkøbing" in output.decode()
