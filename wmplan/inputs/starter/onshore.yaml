# Each figure is `sourced` or `assumed`. One with `at` holds for that rated power in MW, and is
# scaled in proportion. Money is as its source gives it, with no inflation.
currency: kUSD
rated_power: 2
replace_first: [campaign.cost, mobilization, revenue, components.gearbox.corrective_cost, components.gearbox.preventive_cost]
figures:
  life: {value: 25 years, assumed: a usual design life}
  discount_rate: {value: 6%, assumed: a year}
  revenue: {value: 26 per month, at: 2, assumed: of one turbine at a capacity factor of 30% and 60 USD/MWh}
  mobilization: {value: 20, at: 2, assumed: the crew and moving the crane to one turbine}
  campaign.cost:
    value: 175
    at: 2
    sourced: the middle of 100 to 250 kUSD for one gearbox job's crane, a GE engineer quoted by ServiceMax (2014, USD)
  campaign.notice: {value: 1 month, sourced: "Tian et al. (2011), as quoted by Schouten et al. (2022)"}

  components.gearbox.lifetime:
    value: {learn: {median: 11 to 90 years, shape: 1 to 3}}
    assumed: 11 years is the rate of Carroll et al. (2016) with NREL's onshore factor
  components.gearbox.corrective_cost:
    value: 205
    at: 2
    assumed: GCube's mean claim of 380 kUSD (2012), less the crane
  components.gearbox.preventive_cost: {value: 137, at: 2, assumed: &planned "two thirds of that; no measured ratio is known"}
  components.gearbox.corrective_downtime: {value: 40 days, sourced: "Schouten et al. (2022), for an offshore gearbox"}
  components.gearbox.preventive_downtime: {value: 10 days, sourced: "Schouten et al. (2022), for an offshore gearbox"}

  components.generator.lifetime:
    value: {learn: {median: 18 to 190 years, shape: 1 to 3}}
    assumed: from the rate of Carroll et al. (2016) with NREL's onshore factor, to that of NREL's onshore library
  components.generator.corrective_cost:
    value: 163.5
    at: 3.5
    sourced: NREL's WOMBAT 0.13.5 onshore library, for a direct drive (2024, USD)
  components.generator.preventive_cost: {value: 109, at: 3.5, assumed: *planned}
  components.generator.corrective_downtime: &like_repair {value: 40 days, assumed: as for the gearbox}
  components.generator.preventive_downtime: &like_work {value: 10 days, assumed: as for the gearbox}

  components.main_bearing.lifetime:
    value: {learn: {median: 15 to 190 years, shape: 1 to 3}}
    assumed: from the trade press's 3 to 6% a year, to the rate of NREL's onshore library
  components.main_bearing.corrective_cost:
    value: 160.4
    at: 3.5
    sourced: NREL's WOMBAT 0.13.5 onshore library, for a main shaft (2024, USD)
  components.main_bearing.preventive_cost: {value: 107, at: 3.5, assumed: *planned}
  components.main_bearing.corrective_downtime: *like_repair
  components.main_bearing.preventive_downtime: *like_work

  components.blades.lifetime:
    value: {learn: {median: 25 to 190 years, shape: 1 to 3}}
    assumed: the trade press reports 1 to 3% of turbines a year, and NREL's onshore library far fewer
  components.blades.corrective_cost:
    value: 307.7
    at: 3.5
    sourced: NREL's WOMBAT 0.13.5 onshore library (2024, USD)
  components.blades.preventive_cost: {value: 205, at: 3.5, assumed: *planned}
  components.blades.corrective_downtime: *like_repair
  components.blades.preventive_downtime: *like_work
