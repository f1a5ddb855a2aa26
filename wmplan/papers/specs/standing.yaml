# The monthly cases of Schouten et al. and of van Gelder. Each sets its own components.
as_of: 2027-01-01
life: 20 years
mobilization: 5
components:
  part1: {lifetime: {weibull: {scale: 12, shape: 2}}, preventive_cost: 5, corrective_cost: 15}
