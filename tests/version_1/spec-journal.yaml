# An invented farm with every kind of row. journal.csv holds the same rows, as `record` writes them.
name: North
life: 20 years
commissioned: 2015-01-01
mobilization: 20
revenue: 25 per month
components:
  gearbox: {lifetime: {weibull: {scale: 13 years, shape: 3}}, preventive_cost: 250, corrective_cost: 550}
campaign: {cost: 150, notice: 2 months}
turbines: [{id: N1, farm: north}, {id: N2, farm: north}, {id: N3, farm: north}]
journal:
  - {date: 2027-01-08, event: failure, farm: north, turbine: N1, component: gearbox, note: 'Oil on the deck, and noise'}
  - {date: 2027-01-11, event: booking, farm: north, turbine: N1, component: gearbox, for: 2027-03-11}
  - {date: 2027-02-01, event: finding, farm: north, turbine: N2, component: gearbox, fails_in: 3 to 9 months}
  - {date: 2027-02-08, event: booking, farm: north, turbine: N2, component: gearbox, for: 2027-05-03}
  - {date: 2027-02-15, event: cancellation, farm: north, turbine: N2, component: gearbox, for: 2027-05-03}
  - {date: 2027-02-15, event: cleared, farm: north, turbine: N2, component: gearbox}
  - {date: 2027-03-10, event: replacement, farm: north, turbine: N1, component: gearbox}
  - {date: 2027-03-15, event: finding, farm: north, turbine: N3, component: gearbox, fails_in: 4 to 10 months}
  - {date: 2027-03-22, event: booking, farm: north, turbine: N3, component: gearbox, for: 2027-06-15}
  - {date: 2027-03-22, event: booking, farm: north, for: 2027-09-01}
  - {date: 2027-03-22, event: booking, farm: north, for: 2027-10-01}
  - {date: 2027-03-29, event: cancellation, farm: north, for: 2027-10-01}
