"""A known table, written in random layouts and units, gives one answer or says why not."""

import csv
import io
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import ROOT, keys

from wmplan import InputError, fit_life, load_spec
from wmplan.inputs.records.lives import LIFETIMES, read_lives
from wmplan.inputs.records.site import PRICES, WEATHER, read_prices, read_wind
from wmplan.inputs.records.stamps import as_days, read_moments
from wmplan.inputs.tables import TableOptions, read_table

DAYS = [date(2023, 1, 1) + timedelta(days=17 * step) for step in range(20)]
WIND = np.linspace(3, 12.5, 20)
SPEEDS = {
    "m/s": 1,
    "m s-1": 1,
    "km/h": 3.6,
    "km per hour": 3.6,
    "kt": 3600 / 1852,
    "mph": 1 / 0.44704,
    "0.1 m/s": 10,
    "cm/s": 100,
}
MONEY = {"EUR/MWh": 1, "ct/kWh": 0.1, "p/kWh": 0.1, "$ per kWh": 0.001, "öre/kWh": 0.1}
STAMPS = [
    (["date"], lambda day: [day.isoformat()]),
    (["Datum"], lambda day: [f"{day:%d.%m.%Y}"]),
    (["time"], lambda day: [f"{day:%d %m %Y} 12:00"]),
    (["YEAR", "DOY"], lambda day: [day.year, day.timetuple().tm_yday]),
    (["Year", "Month", "Day"], lambda day: [day.year, day.month, day.day]),
]
dialects = st.tuples(
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.randoms(),
)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    def save(rows, dialect, above=""):
        delimiter, encoding, random = dialect
        order = random.sample(range(len(rows[0])), len(rows[0]))
        mark = "," if delimiter == ";" else "."
        text = io.StringIO()
        for row in rows:
            cells = [
                f"{cell:.6f}".replace(".", mark) if isinstance(cell, float) else cell
                for cell in row
            ]
            csv.writer(text, delimiter=delimiter).writerow([cells[at] for at in order])
        path = tmp_path_factory.getbasetemp() / "table.csv"
        path.write_bytes((above + text.getvalue()).encode(encoding))
        return path

    return save


def with_unit(name, unit, place, stamp, values):
    """The rows of a dated series, and the text above them."""
    title = {
        "brackets": f"{name} [{unit}]",
        "words": f"{name} in {unit}",
        "joined": f"{name}_{unit}".replace(" ", "_"),
    }
    rows = [
        [*stamp[0], title.get(place, name)],
        *([*stamp[1](day), value] for day, value in zip(DAYS, values, strict=True)),
    ]
    if place == "column":
        rows = [[*row, unit if at else "unit"] for at, row in enumerate(rows)]
    return rows, f"# {name} - daily mean ({unit})\n" * (place == "legend")


places = st.sampled_from(["brackets", "legend", "column", "nowhere", "joined", "words"])


@pytest.mark.slow
@settings(max_examples=150)
@given(st.sampled_from(list(SPEEDS)), places, st.sampled_from(STAMPS), dialects)
def test_wind_in_any_layout(saved, unit, place, stamp, dialect):
    rows, above = with_unit("wind_speed", unit, place, stamp, WIND * SPEEDS[unit])
    path = saved(rows, dialect, above)
    options = TableOptions()
    if place == "nowhere":
        assert "--units wind_speed=" in complaint(path, WEATHER, read_wind)
        options = TableOptions(units={"wind_speed": unit})
    table = read_table(path, WEATHER, options)
    moments, wind = read_moments(table), read_wind(table)
    assert as_days(table, moments, wind).tolist() == DAYS
    assert wind == pytest.approx(WIND, rel=1e-5)
    assert not any("unit" in each for each in table.warnings)


def complaint(path, columns, read):
    try:
        read(table := read_table(path, columns, TableOptions()))
    except InputError as error:
        return str(error)
    return " ".join(table.warnings)


@settings(max_examples=60)
@given(st.sampled_from(list(MONEY)), places, st.sampled_from(STAMPS), dialects)
def test_prices_in_any_layout(saved, unit, place, stamp, dialect):
    rows, above = with_unit("price", unit, place, stamp, 10 * WIND * MONEY[unit])
    path = saved(rows, dialect, above)
    if place == "nowhere":
        assert "gives no unit" in complaint(path, PRICES, read_prices)
    else:
        assert read_prices(read_table(path, PRICES, TableOptions())) == pytest.approx(10 * WIND)


@given(st.sampled_from(["zone", "Station no", "x"]), st.sampled_from(STAMPS), dialects)
def test_two_series_are_never_averaged_without_a_word(saved, name, stamp, dialect):
    rows = [[*stamp[0], name, "price (EUR/MWh)"]]
    rows += [
        [*stamp[1](day), zone, price] for day in DAYS for zone, price in (("N", 40), ("S", 90))
    ]
    path = saved(rows, dialect)
    said = complaint(
        path, PRICES, lambda table: as_days(table, read_moments(table), read_prices(table))
    )
    assert f"{name}=N" in said
    assert set(read_prices(read_table(path, PRICES, TableOptions(where={name: ["n"]})))) == {40}


FLAGS = [
    ("failed", "1", "0"),
    ("censored", "0", "1"),
    ("Suspended?", "no", "yes"),
    ("State", "F", "S"),
    ("status (0 = failed)", "0", "1"),
    ("is_running", "FALSE", "TRUE"),
]


@settings(max_examples=60)
@given(
    st.sampled_from(FLAGS),
    st.sampled_from([("Life (h)", 1), ("Age [1000 h]", 1e-3), ("life (thousands of hours)", 1e-3)]),
    dialects,
)
def test_lives_in_any_layout(saved, flag, time, dialect):
    hours, failed = [9000, 21000, 30000, 45000], [True, False, True, True]
    rows = [
        [time[0], flag[0]],
        *([float(age * time[1]), flag[2 - has]] for age, has in zip(hours, failed, strict=True)),
    ]
    table = read_table(saved(rows, dialect), LIFETIMES, TableOptions())
    lives, unit = read_lives(table, None)
    assert (unit, lives["component"].failed.tolist()) == ("hour", failed)
    assert lives["component"].time == pytest.approx(hours)


@pytest.mark.slow
def test_lives_between_inspections_agree_with_scipy(write):
    ages = 60 * np.random.default_rng(1).weibull(2.5, 80)
    spans = [(12 * int(age // 12), 12 * int(age // 12) + 12) for age in ages if age < 72]
    rows = [f"{low},{high},interval" for low, high in spans] + ["72,,right"] * (80 - len(spans))
    path = write("\n".join(["lower,upper,event", *rows]), "lives.csv")
    ours = fit_life(path, unit="months").fits[0].fits["weibull"].lifetime
    observed = stats.CensoredData(interval=spans, right=[72] * (80 - len(spans)))
    shape, _, scale = stats.weibull_min.fit(observed, 2, floc=0, scale=50)
    assert (ours.shape, ours.scale) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.slow
def test_a_fit_with_no_maximum_is_no_estimate(cli, write):
    path = write("years,failed\n7,1\n7,1\n2,0\n", "lives.csv")
    assert not cli("fit", "life", path, "--format", "json").json["fits"][0]["is_estimate"]
    assert "scale" not in cli("fit", "life", path).out
    assert "no estimate" in cli("fit", "life", path, "--strict").err


def test_check_says_how_each_file_was_read(cli, write):
    write(
        "turbine,component,date,kind,status,cost centre\n"
        "A,gearbox,2025-01-01,Z1,TECO,7\nA,gearbox,2026-01-01,Z1,CRTD,7\nA,gearbox,2026-02-01,Z2,TECO,7\n",
        "log.csv",
    )
    log = {"file": "log.csv", "values": {"kind": {"Z1": "failure", "Z2": "skip"}}}
    spec = write(keys(commissioned="2020-01-01", replacements=log))
    (file,) = cli("check", spec, "--format", "json").json["files"]
    assert file["ignored"] == ["cost centre"]
    assert sorted(file["skipped"].values()) == [[3], [4]]
    words = {(each["word"], each["meaning"], each["count"]) for each in file["words"]}
    assert words == {
        ("Z1", "failure", 2),
        ("Z2", "skip", 1),
        ("TECO", "done", 1),
        ("CRTD", "ordered", 1),
    }


@pytest.mark.parametrize(
    "path", sorted((ROOT / "configs").glob("*/spec.yaml")), ids=lambda path: path.parent.name
)
def test_our_examples_raise_no_doubt(cli, path):
    assert cli("check", path, "--strict").code == 0
    assert load_spec(path).in_service
