"""Weather, power curves and prices, against sums worked out here and on real files."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from support import data, keys, part

from wmplan import load_spec

CURVE = "wind speed (m/s),power (kW)\n3,0\n13,2000\n25,2000\n"
DAYS = [datetime(2019, 1, 1) + timedelta(days=day) for day in range(731)]


def record(header="date,wind_speed (m/s)", row=lambda day: "8", days=DAYS, stamp="%Y-%m-%d"):
    return "\n".join([header, *(f"{day.strftime(stamp)},{row(day)}" for day in days)])


@pytest.fixture
def site(write):
    def spec(weather=None, curve=CURVE, component=None, **more):
        files = {"weather": weather or record(), "power_curve": curve}
        for name, content in files.items():
            files[name] = str(
                write(content, f"{name}.csv") if isinstance(content, str) else content
            )
        component = component or part(preventive=2e5, corrective=8e5)
        return write(keys(component, site=files | {"price": 50} | more))

    return spec


@pytest.fixture
def season(cli, site):
    return lambda *args, **more: cli("fit", "season", site(*args, **more), "--format", "json")


def column(result, name="revenue_per_day"):
    return [month[name] for month in result.json["months"]]


def test_the_curve_goes_on_each_reading(season):
    """Half the readings are calm and half are rated, though their mean is rated too."""
    days = [day + timedelta(hours=hour) for day in DAYS for hour in (0, 12)]
    weather = record(
        row=lambda day: 2 + 22 * (day.hour > 0), days=days, stamp="%Y-%m-%dT%H:%M+01:00"
    )
    assert column(season(weather)) == pytest.approx([24 * 50] * 12)


def test_wind_is_scaled_to_the_hub(season):
    result = season(measured_at=10, hub_height=40, shear=0.25)
    assert column(result, "wind_speed") == pytest.approx([8 * 2**0.5] * 12)


@pytest.mark.parametrize(
    "weather",
    [
        record("Time,T,Wind Speed [km/h]", lambda day: "4,28.8"),
        record("time,wind_speed_10m (kn)", lambda day: 8 * 3600 / 1852),
        record("Year,Month,Day,WSPD", stamp="%Y,%m,%d"),
        record("MESS_DATUM,QN,F", lambda day: f"3,{-999 if day.day == 3 else 8}", stamp="%Y%m%d%H"),
        record(row=lambda day: {1: "", 2: 99, 3: 999}.get(day.day, 8), stamp="%d/%m/%Y"),
        "FG = mean wind (in 0.1 m/s)\n\n"
        + record("# YYYYMMDD,  FG", lambda day: "  80", stamp="%Y%m%d"),
    ],
)
def test_formats_are_recognised_by_their_conventions(season, weather):
    assert column(season(weather)) == pytest.approx([24 * 50] * 12)


def test_missing_values_are_counted(season):
    result = season(record(row=lambda day: 99 if day.day == 1 else 8))
    assert "24 of 731 values are missing" in result.json["warnings"][0]


def test_wind_in_an_unsaid_unit_is_refused(season):
    assert "`units: {wind_speed: km/h}`" in season(record("date,wind", lambda day: 80)).err


def test_a_thin_month_is_filled_from_its_neighbours(season):
    days = [day for day in DAYS if day.month != 5 or day.day < 3]
    result = season(record(row=lambda day: 20 if day.month == 5 else 3 + day.month, days=days))
    assert column(result, "wind_speed")[4] == pytest.approx(8)
    assert "May" in result.json["warnings"][0]


def test_the_cosine_is_recovered(season):
    cosine = season(price={"mean": 50, "amplitude": "20%", "peak": "March"}).json["cosine"]
    assert (cosine["mean"], cosine["amplitude"]) == pytest.approx((1200, 0.2))
    assert cosine["peak"] == "March"


def test_a_price_file_brings_its_unit(season, write):
    prices = write(
        record("date,Price (ct/kWh)", lambda day: -4 if day.month == 1 else 5), "prices.csv"
    )
    assert column(season(price=str(prices)), "price") == pytest.approx([0] + [50] * 11)


def test_access_limits_give_the_workable_share(season):
    weather = record(
        "date,wind,Hs",
        lambda day: f"{14 if day.month == 1 else 8},{2 if day.month == 6 and day.day > 20 else 1}",
    )
    result = season(weather, access={"max_wind": 12, "max_wave": 1.5})
    assert column(result, "workable") == pytest.approx([0, 1, 1, 1, 1, 2 / 3, 1, 1, 1, 1, 1, 1])


def test_downtime_becomes_part_of_each_cost(site):
    component = part(preventive_downtime="10 days", corrective_downtime="40 days")
    spec = load_spec(site(component=component))
    problem = spec.problem()
    assert problem.preventive == pytest.approx(46.75 + 12_000)
    assert problem.corrective == pytest.approx(202 + 48_000)
    waiting = spec.design.waiting_cost.over(spec.calendar.period.year())
    assert waiting == pytest.approx(1200 * 365.25 / 12)


def test_check_shows_revenue_beside_costs_and_doubts_their_units(cli, site):
    result = cli("check", site(component=part()))
    assert "lost revenue a day" in result.out
    assert "out of all proportion" in result.err
    assert not cli("check", site(component=part(), price_factor=0.001)).err


@pytest.mark.slow
def test_real_weather(season):
    offshore = season(data("weather/alpha_ventus_weather_2002_2014.csv"))
    assert np.average(
        column(offshore, "wind_speed"), weights=column(offshore, "days_of_readings")
    ) == pytest.approx(9.58, abs=0.005)
    assert 5 < np.mean(column(season(data("weather/knmi-etmgeg_277.txt")), "wind_speed")) < 8
    buoy = season(data("weather/ndbc-46097h201908qc.txt"))
    assert buoy.code == 2
    assert "only 1 of the 12 months" in buoy.err


@pytest.mark.parametrize(
    ("file", "megawatts"),
    [
        ("power-curves/NREL_Reference_5MW_126.csv", 5),
        ("power-curves/IEA_Reference_15MW_240.csv", 15),
        ("power-curves/VestasV82_1.65MW_82.csv", 1.65),
        ("power-curves/DOE_GE_1.5MW_77.csv", 1.5),
        ("wombat/dinwoodie/turbines/vestas_v90_power_curve.csv", 3),
        ("wombat/corewind/turbines/2020ATB_NREL_Reference_15MW_240.csv", 15),
    ],
)
def test_real_power_curves(season, file, megawatts):
    weather = record(row=lambda day: {1: 1.5, 2: 32}.get(day.month, 18))
    energy = column(season(weather, data(file)), "energy_per_day")
    assert energy == pytest.approx([0, 0] + [24 * megawatts] * 10, rel=0.02)


@pytest.mark.parametrize(("year", "filled"), [(2018, True), (2019, False)])
def test_real_prices(season, year, filled):
    result = season(price=str(data(f"prices/entsoe-de-{year}.csv")))
    assert 25 < min(column(result, "price")) < max(column(result, "price")) < 60
    assert any("October" in each for each in result.json["warnings"]) == filled


@pytest.mark.parametrize("rated", [2, 2000, 2_000_000])
def test_power_without_a_unit_is_told_by_its_size(season, rated):
    result = season(curve=f"wind_speed,power\n3,0\n13,{rated}\n")
    assert column(result) == pytest.approx([24 * 50] * 12)
    assert "gives no unit" in result.json["warnings"][0]


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("time,wind_speed_10m (m/s),wind_speed_100m (m/s)", "could each be the wind_speed"),
        ("time,Wind speed (Bft),T", "'bft' is unknown"),
        ("time,Wind speed (furlongs/h),T", "unknown"),
    ],
)
def test_doubtful_wind_columns_are_refused(season, header, said):
    assert said in season(record(header, lambda day: "5,8")).err


def test_several_price_columns_or_zones_are_not_mixed_in_silence(season, write):
    rows = record(
        "HourUTC;PriceArea;SpotPriceDKK;SpotPriceEUR",
        lambda day: "DK1;450;60",
        DAYS * 2,
        "%Y-%m-%d 12:00",
    )
    file = str(write(rows.replace(",", ";"), "prices.csv"))
    assert "'SpotPriceDKK', 'SpotPriceEUR' could each be" in season(price=file).err
    result = season(price={"file": file, "columns": {"price": "SpotPriceEUR"}})
    assert column(result) == pytest.approx([24 * 60] * 12)  # rows that only repeat mix nothing
