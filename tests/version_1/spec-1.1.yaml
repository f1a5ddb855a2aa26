# Frozen: the version 1 keys that release 1.1 added. It must open in every later release. Synthetic.
as_of: 2027-01-01
period: quarter
commissioned: 2021-01-01
life: 12 years
mobilization: 10
revenue: 25 per month
components:
  gearbox:
    lifetime: {weibull: {scale: 50 months, shape: 3}}
    preventive_cost: 45
    corrective_cost: 200
    monitoring: {detects: 80%, warning: 6 months}
  generator:
    lifetime: {learn: {median: 3 to 9 years, shape: 1 to 4}}
    delivery: 5 months
    preventive_cost: 30
    corrective_cost: 150
types:
  V90:
    match: ["V90*"]
    life: 14 years
    size: 1.2
    components: {gearbox: {preventive_cost: 60}, generator: none}
turbines:
  - {id: T01, type: V90-3.0, life: 13 years, decommissioned: 2033-06-30}
  - {id: T02}
replacements:
  file: work-orders.csv
  since: 2021-06-01
  where: {turbine: "T*"}
  values: {component: {bearing: skip}}
findings:
  - {turbine: T01, component: gearbox, date: 2026-11-20, fails_in: 3 to 9 months}
booked:
  - {turbine: T02, components: [gearbox], date: 2027-07-15}
campaign:
  cost: 150
  notice: 2 months
  capacity: 8
  closed: [November to February, 2027-10-01 to 2027-11-15]
  day_rate: 30
  days_per_turbine: 3
  charter: 20 days
site:
  weather: {file: wind.csv, columns: {wind_speed: 2}, units: {wind_speed: m/s}, date_order: day-first}
  power_curve: curve.csv
  cut_out: 25
  price: 0.06
preset: {name: onshore, figures: {mobilization: 10}}
