# Frozen: a version 1 spec that uses every key. It must open in every later release. Synthetic.
version: 1
name: Every key
currency: kEUR
period: quarter
as_of: 2027-01-01
commissioned: 2021-01-01
life: 12 years
lead_time: 3 months
discount_rate: 7%
mobilization: [15, 13, 11, 9, 7, 5, 5, 7, 9, 11, 13, 15]
corrective_mobilization: 20
waiting_cost: 4 per month
components:
  gearbox:
    lifetime: {weibull: {scale: 50 months, shape: 3}}
    preventive_cost: {mean: 46.75, amplitude: 30%, peak: January}
    corrective_cost: 202
    value_loss: 0.1 per month
    age: 30 months
    preventive_downtime: 10 days
    corrective_downtime: 40 days
    degradation:
      model: exponential
      threshold: 20
      intercept: {mean: 0, sd: 0.1}
      drift: {mean: 0.06, sd: 0.01}
      noise: 0.05
      per: 1 month
  generator:
    lifetime: {lognormal: {median: 4 years, sigma: 0.3}}
    preventive_cost: 30
    corrective_cost: 150
    installed: 2024-06-01
  bearing:
    lifetime: {gamma: {scale: 6 months, shape: 8}}
    preventive_cost: 20
    corrective_cost: 110
site:
  weather:
    file: wind.csv
    sheet: wind
    header_row: 1
    columns: {wind_speed: breeze}
    date_order: day-first
    decimal: point
    encoding: utf-8
  measured_at: 10
  hub_height: 105
  shear: 0.11
  power_curve: curve.csv
  price: 60
  price_factor: 0.001
  access: {max_wind: 12, max_wave: 1.5, min_workable: 40%}
turbines:
  - {id: T01, farm: north, commissioned: 2019-04-15, ages: {gearbox: 10}, failed: [generator]}
  - {id: T02, farm: south}
replacements: work-orders.csv
signals: readings.csv
farms:
  north: {visit_cost: 50, revenue: 25 per month, closed: [3, 2028-01-01 to 2028-02-01]}
  south:
    visit_cost: 40
    site: {weather: {file: wind.csv, columns: {wind_speed: breeze}, date_order: day-first}, power_curve: curve.csv, price: prices.csv}
crew:
  horizon: 2 years
  capacity: 2
  travel: {north: {south: 1}}
  at: north
  turbine_failure_cost: 30
  min_reliability: 0.9
  late_cost: 5 per month
  cost_weight: 40 months
