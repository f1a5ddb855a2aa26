# Illustrative: an invented onshore farm that shares a crane. No figure here is measured.
name: Example Moor
currency: kEUR
as_of: 2027-03-15
life: 25 years
discount_rate: 6%
mobilization: 20              # moving the crane to one turbine
revenue: {mean: 25 per month, amplitude: 30%, peak: January}

components:
  gearbox:
    lifetime: {weibull: {scale: 13 years, shape: 3}}
    preventive_cost: 250
    corrective_cost: 550
  generator:
    lifetime: {weibull: {scale: 16 years, shape: 2}}
    preventive_cost: 90
    corrective_cost: 225

campaign:
  cost: 150
  notice: 2 months
  capacity: 4
  closed: [December to February]

turbines: register.csv
replacements: replacements.csv
findings:
  - {turbine: T09, component: gearbox, date: 2027-02-20, fails_in: 4 to 12 months}
journal: journal.csv
