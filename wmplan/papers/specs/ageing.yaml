# The turbine of the renewal-reward paper, Table 1 and section 7. Scales follow its rounded θ.
currency: k$
as_of: 2027-01-01
life: 20 years
mobilization: 10
components:
  rotor:
    {lifetime: {weibull: {scale: 100, shape: 3}}, preventive_cost: 45, corrective_cost: 162, value_loss: 0.35}
  main_bearing:
    {lifetime: {weibull: {scale: 125, shape: 2}}, preventive_cost: 30, corrective_cost: 110, value_loss: 0.2}
  gearbox:
    {lifetime: {weibull: {scale: 80.04271, shape: 3}}, preventive_cost: 60, corrective_cost: 202, value_loss: 0.4}
  generator:
    {lifetime: {weibull: {scale: 110.02971, shape: 2}}, preventive_cost: 40, corrective_cost: 150, value_loss: 0.3}
