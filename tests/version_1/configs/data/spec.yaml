# Synthetic: every file in this folder is invented. The lifetimes are what `fit life` finds in them.
name: Example Heath
currency: kEUR
as_of: 2026-12-01
life: 25 years
lead_time: 2 months
mobilization: 45
components:
  gearbox:
    lifetime: {weibull: {scale: 8.94709 years, shape: 2.64646}}
    preventive_cost: 150
    corrective_cost: 450
    preventive_downtime: 5 days
    corrective_downtime: 60 days
  generator:
    lifetime: {weibull: {scale: 11.5254 years, shape: 2.03607}}
    preventive_cost: 60
    corrective_cost: 170
    preventive_downtime: 3 days
    corrective_downtime: 40 days
site:
  weather: wind.csv
  measured_at: 10
  hub_height: 80
  power_curve: power-curve.csv
  price: 70            # € per MWh
  price_factor: 0.001  # to k€
turbines: turbines.csv
replacements: work-orders.csv
