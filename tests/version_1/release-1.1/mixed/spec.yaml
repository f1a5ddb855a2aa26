# Frozen: synthetic farms that combine release 1.1's features. North shares a crane, the vessel of
# East is free, and South has none.
name: Three farms
currency: kEUR
as_of: 2027-02-10
period: quarter
life: 20 years
lead_time: 3 months
discount_rate: 5%
mobilization: {mean: 30, amplitude: 20%, peak: January}
corrective_mobilization: 45
revenue: {mean: 24 per month, amplitude: 25%, peak: January}
components:
  gearbox:
    lifetime: {learn: {median: 7 to 20 years, shape: 2 to 4}}
    preventive_cost: 140
    corrective_cost: 430
    preventive_downtime: 5 days
    corrective_downtime: 45 days
    delivery: 7 months
  generator:
    lifetime: {weibull: {scale: 12 years, shape: 2.5}}
    preventive_cost: 60
    corrective_cost: 190
    value_loss: 0.05 per month
types:
  small: {}
  large: {size: 1.5, components: {generator: {lifetime: {weibull: {scale: 10 years, shape: 3}}}}}
farms:
  North: {campaign: {cost: 120, notice: 3 months, capacity: 3, closed: [January to March]}}
  East: {campaign: {cost: 0}}
  South: {revenue: 18 per month}
turbines: register.csv
replacements: {file: log.csv, since: 2016-01-01}
findings:
  - {turbine: N2, component: gearbox, date: 2027-01-15, fails_in: 5 to 14 months}
  - {turbine: S2, component: generator, date: 2026-12-01, fails_in: 4 to 9 months}
  - {turbine: N4, component: gearbox, date: 2025-03-01, fails_in: 3 to 9 months}  # replaced since
booked:
  - {turbine: N3, components: [generator], date: 2027-08-16}
  - {turbine: S3, components: [gearbox], date: 2027-11-02}
  - {turbine: S1, components: [generator], date: 2026-10-05}  # past, and never logged
  - {farm: North, date: 2028-05-15}
