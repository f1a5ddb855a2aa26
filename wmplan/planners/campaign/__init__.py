"""One vessel for a farm: whether to book it, and which turbines it serves.

The lifecycle planner prices each turbine, with surcharges that stand for the vessel. A look-ahead
over the number of turbines down then books. Finding the surcharges takes simulated lives, so that
step, and the planner as a whole, are in `simulation/campaign`.
"""
