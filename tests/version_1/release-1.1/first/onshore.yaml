# A wmplan spec from the onshore preset. `wmplan plan` runs it as it is.
# Each figure is marked as sourced or assumed, and none was measured on your farm.
# Replace these first: campaign.cost, mobilization, revenue, components.gearbox.corrective_cost, components.gearbox.preventive_cost.
# No measured Weibull shape is known for a modern turbine, so each lifetime starts from a
# wide range, and is learned from your log on every run.
name: onshore
currency: kUSD  # a label; nothing is converted or inflated

# The costs and the revenue are for a turbine of 2 MW.
life: 25 years  # assumed: a usual design life
discount_rate: 6%  # assumed: a year
revenue: 26 per month  # assumed: of one turbine at a capacity factor of 30% and 60 USD/MWh
mobilization: 20  # assumed: the crew and moving the crane to one turbine

campaign:
  cost: 175  # sourced: the middle of 100 to 250 kUSD for one gearbox job's crane, a GE engineer quoted by ServiceMax (2014, USD)
  notice: 1 month  # sourced: Tian et al. (2011), as quoted by Schouten et al. (2022)

components:
  gearbox:
    lifetime: {learn: {median: 11 to 90 years, shape: 1 to 3}}  # assumed: 11 years is the rate of Carroll et al. (2016) with NREL's onshore factor
    corrective_cost: 205  # assumed: GCube's mean claim of 380 kUSD (2012), less the crane
    preventive_cost: 137  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # sourced: Schouten et al. (2022), for an offshore gearbox
    preventive_downtime: 10 days  # sourced: Schouten et al. (2022), for an offshore gearbox
  generator:
    lifetime: {learn: {median: 18 to 190 years, shape: 1 to 3}}  # assumed: from the rate of Carroll et al. (2016) with NREL's onshore factor, to that of NREL's onshore library
    corrective_cost: 93.4  # sourced: NREL's WOMBAT 0.13.5 onshore library, for a direct drive (2024, USD); 163.5 at 3.5 MW, scaled by assumption
    preventive_cost: 62.3  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # assumed: as for the gearbox
    preventive_downtime: 10 days  # assumed: as for the gearbox
  main_bearing:
    lifetime: {learn: {median: 15 to 190 years, shape: 1 to 3}}  # assumed: from the trade press's 3 to 6% a year, to the rate of NREL's onshore library
    corrective_cost: 91.7  # sourced: NREL's WOMBAT 0.13.5 onshore library, for a main shaft (2024, USD); 160.4 at 3.5 MW, scaled by assumption
    preventive_cost: 61.1  # assumed: two thirds of that; no measured ratio is known
    corrective_downtime: 40 days  # assumed: as for the gearbox
    preventive_downtime: 10 days  # assumed: as for the gearbox
  blades:
    lifetime: {learn: {median: 25 to 190 years, shape: 1 to 3}}  # assumed: the trade press reports 1 to 3% of turbines a year, and NREL's onshore library far fewer
    corrective_cost: 176  # sourced: NREL's WOMBAT 0.13.5 onshore library (2024, USD); 307.7 at 3.5 MW, scaled by assumption
    preventive_cost: 117  # assumed: two thirds of that; no measured ratio is known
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

replacements:
  file: orders.csv
  columns:
    turbine: Turbine
    component: Component
    date: Date
    kind: Kind
  since: 2020-01-01  # assumed: the log is complete from the year of its first row
  values:
    component:
      Gearbox: gearbox
      Generator: generator
      Main bearing: main_bearing
    kind:
      failure: failure
      preventive: preventive

# Results carry a caveat while any of these keys keeps the preset's figure. Once you have
# checked those that you keep, delete this section.
preset:
  name: onshore
  figures: {campaign.cost: 175, mobilization: 20, revenue: 26 per month, components.gearbox.corrective_cost: 205, components.gearbox.preventive_cost: 137, life: 25 years, discount_rate: 6%, campaign.notice: 1 month, components.gearbox.lifetime: {learn: {median: 11 to 90 years, shape: 1 to 3}}, components.gearbox.corrective_downtime: 40 days, components.gearbox.preventive_downtime: 10 days, components.generator.lifetime: {learn: {median: 18 to 190 years, shape: 1 to 3}}, components.generator.corrective_cost: 93.4, components.generator.preventive_cost: 62.3, components.generator.corrective_downtime: 40 days, components.generator.preventive_downtime: 10 days, components.main_bearing.lifetime: {learn: {median: 15 to 190 years, shape: 1 to 3}}, components.main_bearing.corrective_cost: 91.7, components.main_bearing.preventive_cost: 61.1, components.main_bearing.corrective_downtime: 40 days, components.main_bearing.preventive_downtime: 10 days, components.blades.lifetime: {learn: {median: 25 to 190 years, shape: 1 to 3}}, components.blades.corrective_cost: 176, components.blades.preventive_cost: 117, components.blades.corrective_downtime: 40 days, components.blades.preventive_downtime: 10 days}  # sourced or assumed, as marked above
