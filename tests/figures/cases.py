"""Specs whose figures can be worked out by hand. A visit's mobilization is 5."""

from datetime import date, timedelta

from support import part

RETIRED = {"id": "old", "commissioned": "1990-01-01"}


def lasting(periods, **more):
    """A part that fails in this period of its life, for certain. It costs 10, or 100 if failed."""
    return part(periods - 0.5, 1000, 10, 100, **more)


def fleet(count):
    """This many turbines in service, and one that no figure may count."""
    return [*({"id": f"T{number}"} for number in range(1, count + 1)), RETIRED]


def site(write, wind=lambda day: 8, **more):
    """Daily wind from 2025 to 2027. A day earns 1,200 at 8 m/s, and 2,400 from 13 m/s."""
    days = [date(2025, 1, 1) + timedelta(days=day) for day in range(3 * 365)]
    weather = "date,wind_speed\n" + "".join(f"{day},{wind(day)}\n" for day in days)
    curve = "wind speed (m/s),power (kW)\n3,0\n13,2000\n25,2000\n"
    return {
        "weather": str(write(weather, "weather.csv")),
        "power_curve": str(write(curve, "curve.csv")),
        "price": 50,
        **more,
    }
