# The four-component turbine of Yu, Patriksson and Sagitov, "Optimal scheduling of the next
# preventive maintenance activity for a wind farm", Table 1, which takes it from Tian et al. (2011).
name: The papers' turbine
currency: k$
as_of: 2027-01-01
life: 20 years
mobilization: 5
components:
  rotor:
    lifetime: {weibull: {scale: 100 months, shape: 3}}
    preventive_cost: 36.75
    corrective_cost: 162
  main_bearing:
    lifetime: {weibull: {scale: 125 months, shape: 2}}
    preventive_cost: 23.75
    corrective_cost: 110
  gearbox:
    lifetime: {weibull: {scale: 80 months, shape: 3}}
    preventive_cost: 46.75
    corrective_cost: 202
  generator:
    lifetime: {weibull: {scale: 110 months, shape: 2}}
    preventive_cost: 33.75
    corrective_cost: 150
