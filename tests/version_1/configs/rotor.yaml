# The rotor of the renewal-reward paper on virtual replacement costs, section 7.2.
name: One rotor
currency: k$
as_of: 2027-01-01
life: 20 years
mobilization: 10
components:
  rotor:
    lifetime: {weibull: {scale: 100 months, shape: 3}}
    preventive_cost: 45
    corrective_cost: 162
    value_loss: 0.35 per month
