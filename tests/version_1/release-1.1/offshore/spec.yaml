# The reference farm of Dinwoodie, Endrerud, Hofmann, Martin and Sperstad (2015), "Reference cases
# for verification of operation and maintenance simulation models for offshore wind farms", as NREL's
# WOMBAT library gives it. It has 80 turbines of 3 MW; only its major replacements are kept here.
name: Dinwoodie reference farm
currency: kGBP
as_of: 2027-01-01
life: 10 years                # the reference case's span, undiscounted
mobilization: 0               # the vessel is the whole cost of coming

# A turbine makes 46.4, 39.2, 39.3, 32.3, 30.4, 25.7, 26.1, 28.5, 35.8, 39.5, 43.4 and 42.7 MWh a day,
# by WOMBAT's alpha ventus weather and V90 power curve. The price of 90 GBP/MWh is our assumption.
revenue: [4.176 per day, 3.528 per day, 3.537 per day, 2.907 per day, 2.736 per day, 2.313 per day,
          2.349 per day, 2.565 per day, 3.222 per day, 3.555 per day, 3.906 per day, 3.843 per day]

components:
  major part:                 # 0.08 replacements a turbine and year, at a constant rate
    lifetime: {weibull: {scale: 150 months, shape: 1}}
    preventive_cost: 334.5
    corrective_cost: 334.5

campaign:                     # a heavy-lift vessel
  cost: 500                   # to mobilise it
  notice: 2 months
  day_rate: 150
  charter: 30 days
  # A job takes 52 workable hours. By that weather, the workable shares are 0.37, 0.50, 0.49, 0.61,
  # 0.65, 0.73, 0.73, 0.69, 0.55, 0.49, 0.42 and 0.42, so one charter serves this many turbines.
  capacity: [5, 6, 6, 8, 9, 10, 10, 9, 7, 6, 5, 5]

turbines: register.csv
