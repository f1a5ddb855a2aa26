"""Invented files in the layouts of third-party data, so that each reader is tested everywhere."""

from datetime import date, timedelta
from math import log

import openpyxl
import pytest
from support import keys, part

from wmplan import fit_life, load_spec

DAYS = [date(2021, 1, 1) + timedelta(days=day) for day in range(365)]
MONTHS = range(1, 13)
CURVE = "wind_speed (m/s),power (kW)\n3,0\n13,2000\n25,2000\n"


def lines(*rows, end="\n"):
    return end.join(rows) + end


def column(result, name):
    return [month[name] for month in result["months"]]


@pytest.fixture
def workbook(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "register.xlsx")
        return tmp_path / "register.xlsx"

    return save


@pytest.fixture
def fleet(write):
    """A register's turbines, with their ages in months on 1 January 2027, and the warnings."""

    def read(register):
        spec = load_spec(write(keys(turbines=str(register))))
        return [(each.id, each.commissioned, *each.ages) for each in spec.turbines], spec.warnings

    return read


@pytest.fixture
def season(cli, write):
    def fit(weather=None, curve=CURVE, prices=None, **more):
        weather = weather or lines("date,wind_speed", *(f"{day},8" for day in DAYS))
        site = {
            "weather": str(write(weather, "weather.txt")),
            "power_curve": str(write(curve, "curve.csv")),
            "price": str(write(prices, "prices.csv")) if prices else 50,
        }
        spec = write(keys(part(preventive=2e5, corrective=8e5), site=site | more))
        return cli("fit", "season", spec, "--format", "json")

    return fit


def test_a_register_with_semicolons_and_commas_in_its_cells(fleet, write):
    text = lines(
        "Wind_turbine_name;Wind_turbine_long_name;Rated power (kW);GPS;Commissioning date;Region,",
        "Q17;MOOR_E02_17;1800;10.25,20.75;2020-01-01;Upper Moor",
        "Q12;MOOR_E01_12;1800;10.26,20.76;2025-07-01;Upper Moor",
    )
    turbines, _ = fleet(write(text, "register.csv"))
    assert turbines == [("Q17", date(2020, 1, 1), 84), ("Q12", date(2025, 7, 1), 18)]


def test_a_workbook_with_several_names_and_dates_as_text(fleet, workbook):
    rows = [
        ["Wind Farm", "Title", "Alternative Title", "Identity", "Commercial Operations Date"],
        ["Fen", "Fen 1", "F1", "XY 501", "30/06/2021"],
        ["Fen", "Fen 2", "F2", "XY 502", "01/03/2022"],  # day first, as the row above shows
    ]
    turbines, _ = fleet(workbook(static=rows))
    assert turbines == [("Fen 1", date(2021, 6, 30), 66), ("Fen 2", date(2022, 3, 1), 58)]


def test_a_workbook_with_titles_two_headers_and_totals(fleet, workbook):
    header = ["Turbine identifier (GSRN)", "Date of original connection to grid", "Capacity (kW)"]
    # As floats, these two ids would be one.
    first, second = "990000000000000001", "990000000000000002"
    existing = [
        [None, None, "An invented register"],
        ["2026.02.03", None, "A note on its making"],
        [None, None, None, 1990],
        header,
        [],
        ["Opdigtede møller:"],
        [None, None, None, 1990],
        ["Møllenummer (GSRN)", "Dato for oprindelig nettilslutning", "Kapacitet (kW)"],
        [first, date(2017, 1, 1), 900, 0],
        [second, date(2026, 4, 1), 3000, 0],
        ["Sum af møller / Sum of turbines", None, None, 0],
        ["I alt", None, None, 0],
    ]
    removed = [header, ["990000000000000003", date(1995, 1, 1), 150]]
    turbines, warnings = fleet(workbook(existing=existing, removed=removed))
    assert turbines == [(first, date(2017, 1, 1), 120), (second, date(2026, 4, 1), 9)]
    assert any("second header" in each for each in warnings)
    assert any("total" in each for each in warnings)


def test_failure_logs_a_year_a_file_with_no_register(write):
    header = "Turbine_ID;Component;Timestamp;Remarks"
    earlier = lines(
        "\ufeff" + header,
        "K1;PITCH_DRIVE;2021-03-01T04:20:00+00:00;Motor seized",
        "K1;PITCH_DRIVE;2021-03-31T23:50:00+00:00;Teeth worn",
        "K2;PITCH_DRIVE;2021-12-22T11:05:00+00:00;Brake stuck",
        end="\r\n",
    )
    later = lines(header, "K2;PITCH_DRIVE;2022-02-10T00:15:00+00:00;Shaft bent", end="\r\n")
    logs = write(earlier, "2021.csv"), write(later, "2022.csv")
    result = fit_life(*logs, as_of="2022-03-31", unit="days", columns={"description": "none"})
    (fit,) = result.fits
    # The first parts have no known age. K2's second life runs from one file into the next.
    lives = sorted(zip(fit.lives.time, fit.lives.failed, strict=True))
    assert lives == [(30, True), (49, False), (50, True), (365, False)]
    assert (fit.component, fit.shows_wear_out) == ("PITCH_DRIVE", False)
    assert any("cannot show wear-out" in each for each in result.warnings)


def test_lives_with_entry_ages_and_events_as_decimals(write):
    text = lines("time,event,entry", "12.5,1.0,2.0", "20.0,0.0,15.5", "17.0,1.0,0.0", "9.5,1.0,4.0")
    lives = fit_life(write(text, "lives.csv")).fits[0].lives
    assert sorted(zip(lives.time, lives.failed, lives.entry, strict=True)) == [
        (9.5, True, 4),
        (12.5, True, 2),
        (17, True, 0),
        (20, False, 15.5),
    ]


def test_grouped_lives_under_comments(cli, write):
    text = lines(
        "# Invented: a bench test (grouped, hours)",
        "# Columns: time, failed, count",
        "time,failed,count",
        "1,0,5",
        "100,1,3",
        "400,1,3",
    )
    options = ("--distribution", "lognormal", "--format", "json")
    (fit,) = cli("fit", "life", write(text, "lives.csv"), *options).json["fits"]
    assert (fit["failures"], fit["survivors"]) == (6, 5)
    # Survivors so young tell nothing, which leaves the mean and spread of the failures' logs.
    assert fit["parameters"] == pytest.approx({"median": 200, "sigma": log(2)}, rel=1e-4)


@pytest.mark.parametrize(
    ("header", "row", "unit"),
    [
        ("Percent Increase,Unit Number,Hours", "{value},{path},{time}", "hour"),
        ("rownames,Path,cycles,relLength", "{number},{path},{time},{value}", None),
        (
            "Origin\tBearing\tHour\tMinute\tMean\tRMS\tPeak\tTimestamp\tDuration\tRUL",
            "Bench\tB_{path}\t9\t{number}\t0.5\t{value}\t70\t{stamp}\t{time}\t0",
            None,
        ),
    ],
    ids=["value first", "row names", "tabs and many indicators"],
)
def test_degradation_histories(cli, write, header, row, unit):
    """Three straight lines from 1, of slopes 0.1, 0.2 and 0.3. Two of them pass 6."""
    readings = [(path, time) for path in (1, 2, 3) for time in (0, 10, 20, 30)]
    rows = (
        row.format(number=at, path=path, time=time, stamp=900 + time, value=1 + path * time / 10)
        for at, (path, time) in enumerate(readings, start=1)
    )
    file = write(lines(header, *rows), "histories.csv")
    options = ("--model", "linear", "--threshold", 6, "--format", "json")
    result = cli("fit", "degradation", file, *options).json
    (fit,) = result["fits"]
    assert (result["unit"], fit["histories"], fit["calibration"]["failures"]) == (unit, 3, 2)
    assert fit["parameters"]["intercept"]["mean"] == pytest.approx(1)
    assert fit["parameters"]["drift"] == pytest.approx({"mean": 0.2, "sd": 0.1})


def test_plain_weather_with_short_month_first_dates(season):
    rows = (
        f"{day.month}/{day.day}/21 {hour}:00,{day.month + gust},{waves}"
        for day in DAYS
        for hour, gust, waves in ((0, 0, 0.5), (12, 1, 2.5))
    )
    result = season(lines("datetime,windspeed,waveheight", *rows), access={"max_wave": 1.5}).json
    assert column(result, "wind_speed") == pytest.approx([month + 0.5 for month in MONTHS])
    assert column(result, "workable") == pytest.approx([0.5] * 12)


def test_knmi_weather_takes_its_unit_from_the_legend(season):
    def row(day):
        mean = "" if day.day == 5 else 93 + day.month  # June's 99 is a reading, not a code
        return f"  999,{day:%Y%m%d},  180,   20,{mean:>5},  170,     "

    text = lines(
        "SOURCE: AN INVENTED STATION",
        "Comment: made up, for a test.",
        "",
        "YYYYMMDD  = Dag / Day",
        "DDVEC     = Richting / Direction (in degrees)",
        "FHVEC     = Vector / Vector (in 0.1 m/s)",
        "FG        = Wind over de dag / Wind over the day (in 0.1 m/s)",
        "FHX       = Hardste uur / Strongest hour (in 0.1 m/s)",
        "",
        "# STN,YYYYMMDD,DDVEC,FHVEC,   FG,  FHX,   RH",
        "",
        *map(row, DAYS),
    )
    result = season(text).json
    assert column(result, "wind_speed") == pytest.approx([9.3 + month / 10 for month in MONTHS])
    assert any("12 of 365 values are missing" in each for each in result["warnings"])


def buoy(days):
    """Each day has a calm sea, a rough one, and a row of the codes for missing."""
    return lines(
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   PRES  TIDE",
        "#yr  mo dy hr mn degT m/s  m/s     m    hPa    ft",
        *(
            f"{day:%Y %m %d} {hour:02} 40 120 {wind:4.1f} 30.0 {waves:5.2f} 1001.0 99.00"
            for day in days
            for hour, wind, waves in ((1, day.month, 1), (9, day.month + 2, 3), (17, 99, 99))
        ),
    )


def test_ndbc_weather(season):
    result = season(buoy(DAYS), access={"max_wave": 2}).json
    assert column(result, "wind_speed") == pytest.approx([month + 1 for month in MONTHS])
    assert column(result, "workable") == pytest.approx([0.5] * 12)


def test_one_month_from_a_buoy_gives_no_seasons(season):
    result = season(buoy(DAYS[:31]))
    assert result.code == 2
    assert "only 1 of the 12 months" in result.err


@pytest.mark.parametrize("gap", [False, True])
def test_entsoe_prices(season, gap):
    def rows(day):
        # The last interval ends on the next day, and belongs to the day of its start.
        spans = (
            (f"00:00 - {day:%d.%m.%Y} 01:00", "-7.50"),
            (f"02:00 - {day:%d.%m.%Y} 03:00", ""),
            (f"23:00 - {day + timedelta(days=1):%d.%m.%Y} 00:00", f"{2 * day.month**2}.50"),
        )
        for span, price in spans:
            yield f'"{day:%d.%m.%Y} {span}","{"n/e" if gap and day.month == 10 else price}"'

    header = '"MTU (CET)","Day-ahead Price [EUR/MWh]"'
    result = season(prices=lines(header, *(row for day in DAYS for row in rows(day)))).json
    expected = [month**2 + 0.25 for month in MONTHS]  # the negative hour counts as zero
    if gap:
        expected[9] = (81.25 + 121.25) / 2
    assert column(result, "price") == pytest.approx(expected)
    assert any("October" in each for each in result["warnings"]) == gap


@pytest.mark.parametrize(
    ("header", "rest", "end"),
    [
        ("Wind Speed [m/s],Power [kW],Cp [-],Thrust [kN],Ct [-]", ",0.4,310,0.8", "\r\n"),
        ("Wind Speed [m/s],Power [kW],Cp [-],,,", ",0.4,,,", "\n"),
        ("\ufeffwindspeed_ms,power_kw", "", "\n"),
    ],
    ids=["coefficients", "empty columns", "byte order mark"],
)
def test_power_curves(season, header, rest, end):
    points = ("2,-6.5", "4,100", "12,2500", "24,2500")
    curve = lines(header, *(point + rest for point in points), end=end)
    winds = {1: 1, 2: 2, 3: 8, 4: 30}
    weather = lines("date,wind_speed", *(f"{day},{winds.get(day.month, 15)}" for day in DAYS))
    result = season(weather, curve).json
    # Below the curve, drawing power, half way up at 1.3 MW, above the curve, and then rated.
    assert column(result, "energy_per_day") == pytest.approx([0, 0, 31.2, 0] + [60] * 8)
    assert not any("has no unit" in each for each in result["warnings"])
