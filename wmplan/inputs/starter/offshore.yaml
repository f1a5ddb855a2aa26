# The form is that of onshore.yaml.
currency: kEUR
rated_power: 4
replace_first: [campaign.day_rate, campaign.charter, campaign.cost, revenue, components.gearbox.corrective_cost]
figures:
  life: {value: 25 years, assumed: a usual design life}
  discount_rate: {value: 6%, assumed: a year}
  revenue: {value: 105 per month, at: 4, assumed: of one turbine at a capacity factor of 45% and 80 EUR/MWh}
  mobilization: {value: 30, at: 4, assumed: the crew for one turbine}
  campaign.cost: {value: 500, sourced: &iea "IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021)"}
  campaign.notice: {value: 60 days, sourced: *iea}
  campaign.day_rate: {value: 140, sourced: *iea}
  campaign.charter: {value: 20 days, sourced: *iea}
  campaign.days_per_turbine: {value: 5 days, sourced: "a supplier in Windpower Monthly, Specialised vessels cut costs (about 2013)"}

  components.gearbox.lifetime:
    value: {learn: {median: 5 to 50 years, shape: 1 to 3}}
    assumed: the rate of Carroll et al. (2016) gives 4.5 years, and reference cases far more
  components.gearbox.corrective_cost: &part
    value: 441.4
    at: 4
    sourced: any major part in IEA Wind Task 26 (2016, EUR), as quoted by Hammond and Cooperman (2021)
  components.gearbox.preventive_cost: &planned {value: 294, at: 4, assumed: "two thirds of that; no measured ratio is known"}
  components.gearbox.corrective_downtime: {value: 40 days, sourced: Schouten et al. (2022)}
  components.gearbox.preventive_downtime: {value: 10 days, sourced: Schouten et al. (2022)}

  components.generator.lifetime:
    value: {learn: {median: 7 to 60 years, shape: 1 to 3}}
    assumed: the rate of Carroll et al. (2016) gives 7 years, and reference cases far more
  components.generator.corrective_cost: *part
  components.generator.preventive_cost: *planned
  components.generator.corrective_downtime: &like_repair {value: 40 days, assumed: as for the gearbox}
  components.generator.preventive_downtime: &like_work {value: 10 days, assumed: as for the gearbox}

  components.main_bearing.lifetime:
    value: {learn: {median: 15 to 80 years, shape: 1 to 3}}
    assumed: the trade press reports from 30% failing in 20 years to 3 to 6% a year
  components.main_bearing.corrective_cost: *part
  components.main_bearing.preventive_cost: *planned
  components.main_bearing.corrective_downtime: *like_repair
  components.main_bearing.preventive_downtime: *like_work

  components.blades.lifetime:
    value: {learn: {median: 25 to 100 years, shape: 1 to 3}}
    assumed: the trade press reports 1 to 3% of turbines a year
  components.blades.corrective_cost: *part
  components.blades.preventive_cost: *planned
  components.blades.corrective_downtime: *like_repair
  components.blades.preventive_downtime: *like_work
