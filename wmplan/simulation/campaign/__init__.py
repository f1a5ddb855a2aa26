"""Farms that share a vessel, in the one loop: under our planner, and under simple rules."""
