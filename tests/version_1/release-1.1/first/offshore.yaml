# A wmplan spec from the offshore preset. `wmplan plan` runs it as it is.
# Each figure is marked as sourced or assumed, and none was measured on your farm.
# Replace these first: campaign.day_rate, campaign.charter, campaign.cost, revenue, components.gearbox.corrective_cost.
# No measured Weibull shape is known for a modern turbine, so each lifetime starts from a
# wide range, and is learned from your log on every run.
name: offshore
currency: kEUR  # a label; nothing is converted or inflated

# The costs and the revenue are for a turbine of 2 MW.
life: 25 years  # assumed: a usual design life
discount_rate: 6%  # assumed: a year
revenue: 52.5 per month  # assumed: of one turbine at a capacity factor of 45% and 80 EUR/MWh
mobilization: 15  # assumed: the crew for one turbine

campaign:
  cost: 500  # sourced: IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021)
  notice: 60 days  # sourced: IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021)
  day_rate: 140  # sourced: IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021)
  charter: 20 days  # sourced: IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021)
  days_per_turbine: 5 days  # sourced: a supplier in Windpower Monthly, Specialised vessels cut costs (about 2013)

components:
  gearbox:
    lifetime: {learn: {median: 5 to 50 years, shape: 1 to 3}}  # assumed: the rate of Carroll et al. (2016) gives 4.5 years, and reference cases far more
    corrective_cost: 221  # sourced: any major part in IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021); 441.4 at 4 MW, scaled by assumption
    preventive_cost: 147  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # sourced: Schouten et al. (2022)
    preventive_downtime: 10 days  # sourced: Schouten et al. (2022)
  generator:
    lifetime: {learn: {median: 7 to 60 years, shape: 1 to 3}}  # assumed: the rate of Carroll et al. (2016) gives 7 years, and reference cases far more
    corrective_cost: 221  # sourced: any major part in IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021); 441.4 at 4 MW, scaled by assumption
    preventive_cost: 147  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # assumed: as for the gearbox
    preventive_downtime: 10 days  # assumed: as for the gearbox
  main_bearing:
    lifetime: {learn: {median: 15 to 80 years, shape: 1 to 3}}  # assumed: the trade press reports from 30% failing in 20 years to 3 to 6% a year
    corrective_cost: 221  # sourced: any major part in IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021); 441.4 at 4 MW, scaled by assumption
    preventive_cost: 147  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # assumed: as for the gearbox
    preventive_downtime: 10 days  # assumed: as for the gearbox
  blades:
    lifetime: {learn: {median: 25 to 100 years, shape: 1 to 3}}  # assumed: the trade press reports 1 to 3% of turbines a year
    corrective_cost: 221  # sourced: any major part in IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021); 441.4 at 4 MW, scaled by assumption
    preventive_cost: 147  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # assumed: as for the gearbox
    preventive_downtime: 10 days  # assumed: as for the gearbox

# `size` multiplies the parts' costs and the revenue. A type can state its own instead.
types:
  V80: {match: [V80], size: 1}  # 3 in the register; assumed: in proportion to its 2 MW
  V90: {match: [V90], size: 1.5}  # 2 in the register; assumed: in proportion to its 3 MW

# Each farm books for itself, and can state its own `revenue` and `campaign`.
farms:
  Alder Hill: {}

turbines:
  file: turbines.csv
  columns:
    id: Turbine
    commissioned: Commissioning date
    farm: Wind farm
    model: Model
    rated_power: Rated power (kW)

# Results carry a caveat while any of these keys keeps the preset's figure. Once you have
# checked those that you keep, delete this section.
preset:
  name: offshore
  figures: {campaign.day_rate: 140, campaign.charter: 20 days, campaign.cost: 500, revenue: 52.5 per month, components.gearbox.corrective_cost: 221, life: 25 years, discount_rate: 6%, mobilization: 15, campaign.notice: 60 days, campaign.days_per_turbine: 5 days, components.gearbox.lifetime: {learn: {median: 5 to 50 years, shape: 1 to 3}}, components.gearbox.preventive_cost: 147, components.gearbox.corrective_downtime: 40 days, components.gearbox.preventive_downtime: 10 days, components.generator.lifetime: {learn: {median: 7 to 60 years, shape: 1 to 3}}, components.generator.corrective_cost: 221, components.generator.preventive_cost: 147, components.generator.corrective_downtime: 40 days, components.generator.preventive_downtime: 10 days, components.main_bearing.lifetime: {learn: {median: 15 to 80 years, shape: 1 to 3}}, components.main_bearing.corrective_cost: 221, components.main_bearing.preventive_cost: 147, components.main_bearing.corrective_downtime: 40 days, components.main_bearing.preventive_downtime: 10 days, components.blades.lifetime: {learn: {median: 25 to 100 years, shape: 1 to 3}}, components.blades.corrective_cost: 221, components.blades.preventive_cost: 147, components.blades.corrective_downtime: 40 days, components.blades.preventive_downtime: 10 days}  # sourced or assumed, as marked above
