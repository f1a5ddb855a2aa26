"""Farms on a rolling horizon: plan, carry out the first periods against a scenario, and plan
again."""
