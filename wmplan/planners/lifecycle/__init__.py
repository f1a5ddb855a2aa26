"""The lifecycle planner: the next visit of a turbine that waits for no vessel.

It is our own; its neighbours `nextpm`, `pmspic`, `renewal`, `periodic` and `farm` are the papers'.
Read it in this order:

1. `recursion.py` solves each part alone, backwards through the life, into the `tables.py`.
2. `outlook.py` gives each part in place its *virtual cost*: how much more the rest of the life
   costs with it than with a new one. At a visit, a part is worth replacing if that is above its
   preventive cost.
3. `visits.py` prices each date for the next visit, and each date for a repair.
4. `policy.py` picks the cheapest, and checks the close calls on a visit's list.
5. `planner.py` offers all that to `plan` and `simulate`, with `advice.py`, `quotes.py`,
   `alternatives.py` and `saving.py`.

`heuristics.py` holds the tuned formulas. `bound.py` and `fleet_bound.py`
prove a cost that no policy can beat, and `confidence.py` says how sure a saving is.

Periods are numbered from 1, and `now` is the period that has just ended, or 0 on the planning date.
A *cost to go* is the expected cost of the rest of a life, in money of the period in hand.
"""
