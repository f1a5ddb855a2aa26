# A synthetic farm for docs/weekly.md. `wmplan record` starts its journal.
name: Example Heath
currency: kEUR
as_of: 2027-01-04
life: 25 years
lead_time: 2 months
discount_rate: 6%
revenue: 25 per month
mobilization: {mean: 45, amplitude: 25%, peak: January}
components:
  gearbox:
    lifetime: {weibull: {scale: 14 years, shape: 3}}
    preventive_cost: 170
    corrective_cost: 520
    preventive_downtime: 5 days
    corrective_downtime: 35 days
    delivery: 6 months
  generator:
    lifetime: {weibull: {scale: 17 years, shape: 2.5}}
    preventive_cost: 65
    corrective_cost: 200
    delivery: 3 months
turbines:
  - {id: T01, commissioned: 2019-06-01}
  - {id: T02, commissioned: 2019-06-01}
  - {id: T03, commissioned: 2023-09-01}
journal: journal.csv
# These three stand for the exports of other systems, which the journal adds to.
findings: findings.csv
booked: booked.csv
replacements: log.csv
