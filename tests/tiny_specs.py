"""The tiny farms as specs, and the planner's decision on them beside the exact one."""

import numpy as np
from random_specs import MONTHS
from support import keys, load, part, shared_farm
from tiny_farm import booked_and_never

from wmplan.planners.campaign.decision import todays_choice
from wmplan.planners.campaign.pilot import prepared_policy


def as_keys(tiny):
    """Return a tiny farm as a spec of 1 January, which cannot book the periods of its notice."""
    campaign = {"cost": np.array(tiny.cost).tolist(), "notice": tiny.notice}
    if tiny.capacity:
        campaign["capacity"] = int(tiny.capacity)
    if tiny.closed:
        campaign["closed"] = [MONTHS[month - 1] for month in sorted(tiny.closed)]
    named = [dict(zip("ab", parts, strict=False)) for parts in tiny.turbines]
    fleet = [
        {
            "id": f"T{index}",
            "life": int(end),
            "ages": {name: int(each.age) for name, each in parts.items()},
            "failed": [name for name, each in parts.items() if each.failed],
        }
        for index, (parts, end) in enumerate(zip(named, tiny.ends, strict=True))
    ]
    findings = [
        {"turbine": f"T{index}", "component": name, "fails_in": "{} to {}".format(*each.finding)}
        for index, parts in enumerate(named)
        for name, each in parts.items()
        if each.finding
    ]
    components = [
        part(*map(float, (each.scale, each.shape, each.preventive, each.corrective)))
        for each in tiny.turbines[0]
    ]
    return keys(
        *components,
        life=int(max(tiny.ends)),
        mobilization=float(tiny.mobilization),
        revenue=np.array(tiny.revenue).tolist(),
        discount_rate=float(tiny.discount**-12 - 1),
        turbines=fleet,
        campaign=campaign,
        findings=findings,
        booked=[{"date": f"2027-{period:02}-01"} for period in sorted(tiny.booked)],
    )


def loss_of_todays_choice(tiny):
    """Return what the planner's decision loses, as a share of the better of booking and never."""
    booked, never = booked_and_never(tiny)
    choice = todays_choice(prepared_policy(shared_farm(load(as_keys(tiny)))))
    return (booked if choice.books else never) / min(booked, never) - 1
