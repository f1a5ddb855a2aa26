# An invented farm whose types go by the rated power.
as_of: 2027-01-01
life: 20 years
mobilization: 20
components:
  gearbox: {lifetime: {weibull: {scale: 13 years, shape: 3}}, preventive_cost: 250, corrective_cost: 550}
types:
  small: {match: "*", rated_power: 600 to 900 kW, size: 0.4}
  large: {match: "*", rated_power: 2 MW}
turbines:
  file: sizes.csv
  ignore: [COD]
  units: {rated_power: kW per turbine}
  columns: {id: Name, rated_power: kW, turbine_count: Turbines, others: none}
