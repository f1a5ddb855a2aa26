# Synthetic, from seed 3. Nothing here is measured.
name: Synthetic farms
currency: $
period: 2 days
as_of: 2027-01-01
commissioned: 2020-01-01
life: 25 years
mobilization: 3500
components:
  gearbox:
    preventive_cost: 8000
    corrective_cost: 12000
    degradation:
      model: exponential
      threshold: 20
      intercept: {mean: 0, sd: 0.1}
      drift: {mean: 0.024, sd: 0.005}
      noise: 0.027
      per: 2 days
  rotor:
    preventive_cost: 8000
    corrective_cost: 12000
    degradation:
      model: exponential
      threshold: 20
      intercept: {mean: 0, sd: 0.1}
      drift: {mean: 0.024, sd: 0.005}
      noise: 0.027
      per: 2 days
  generator:
    preventive_cost: 8000
    corrective_cost: 12000
    degradation:
      model: exponential
      threshold: 20
      intercept: {mean: 0, sd: 0.1}
      drift: {mean: 0.024, sd: 0.005}
      noise: 0.027
      per: 2 days
turbines: register.csv
replacements: replacements.csv
signals: signals.csv
farms:
  farm1:
    visit_cost: 10000
    revenue: 540 per day
    closed: [4, 18, 23, 31]
  farm2:
    visit_cost: 10000
    revenue: 540 per day
    closed: [1, 2, 5, 12]
crew: {horizon: 80 days, capacity: 15 per day, travel: 2 days, at: farm1, turbine_failure_cost: 10000,
  min_reliability: 0.9, late_cost: 500 per day}
