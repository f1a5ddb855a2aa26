# The gearbox of Schouten et al., section 6, at its mean costs. Each case sets its own by week.
currency: kEUR
period: week
as_of: 2027-01-01
life: 20 years
mobilization: 0
components:
  gearbox:
    lifetime: {weibull: {scale: 80 months, shape: 3}}
    preventive_cost: 216.56
    corrective_cost: 866.24
