# From van Gelder, "Multi-component analysis of wind turbine maintenance with time-varying costs",
# Table 3, with costs that swing by 30%. The table was computed with --setup-rule per-failure.
name: Two parts, dear in winter
currency: $
as_of: 2027-01-01
life: 25 years
mobilization: 5
waiting_cost: {mean: 4 per month, amplitude: 30%, peak: January}
components:
  cheap:
    lifetime: {weibull: {scale: 1 year, shape: 2}}
    preventive_cost: {mean: 5, amplitude: 30%, peak: January}
    corrective_cost: {mean: 15, amplitude: 30%, peak: January}
  dear:
    lifetime: {weibull: {scale: 1 year, shape: 2}}
    preventive_cost: {mean: 5, amplitude: 30%, peak: January}
    corrective_cost: {mean: 45, amplitude: 30%, peak: January}
