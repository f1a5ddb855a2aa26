# The second case of Schouten, Dekker, Hekimoğlu and Eruguz, "Maintenance optimization for a single
# wind turbine component under time-varying costs", Table 3, with costs that swing by 30%.
name: One part, dear in winter
currency: kEUR
as_of: 2027-01-01
life: 25 years
mobilization: 0
components:
  part:
    lifetime: {weibull: {scale: 3 years, shape: 2}}
    preventive_cost: {mean: 10, amplitude: 30%, peak: January}
    corrective_cost: {mean: 50, amplitude: 30%, peak: January}
