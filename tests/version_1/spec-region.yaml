# Two invented farms that share one crane.
name: West
as_of: 2027-01-01
life: 20 years
commissioned: 2010-01-01
mobilization: 20
revenue: 25 per month
components:
  gearbox: {lifetime: {weibull: {scale: 13 years, shape: 3}}, preventive_cost: 250, corrective_cost: 550}
campaign: {cost: 150, notice: 2 months}
farms:
  north: {region: west}
  south: {region: west}
turbines: [{id: N1, farm: north}, {id: S1, farm: south}]
booked: [{farm: west, date: 2027-06-15}]
