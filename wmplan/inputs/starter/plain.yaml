# A wmplan spec. It runs as it is: `wmplan plan` and this file's name.
# `wmplan check` shows how it was understood. The figures are illustrative: put in your own.
version: 1
name: $name  # calendars and --previous know the spec by it, so settle it first
currency: kEUR                # a label; nothing is converted
period: month                 # or quarter, week, day, "3 days"
as_of: $today             # the date on which the ages below hold
life: 25 years
lead_time: 2 months           # no planned visit comes sooner
discount_rate: 6%             # a year
# revenue: 25 per month       # of one turbine; with it, a failed one may be left standing

# One visit to a turbine, shared by all its work. Any cost can be a number,
# twelve values from January, or a cosine like this one.
mobilization: {mean: 40, amplitude: 30%, peak: January}
corrective_mobilization: 70   # paid instead when the visit repairs a failure

components:
  gearbox:
    lifetime: {weibull: {scale: 12 years, shape: 3}}
    preventive_cost: 180
    corrective_cost: 620      # with the damage and the downtime that a failure brings
    value_loss: 0.1 per month # added to the preventive cost as the part ages
    # monitoring: {detects: 80%, warning: 6 months}
  generator:
    lifetime: {lognormal: {median: 13 years, sigma: 0.45}}
    preventive_cost: 70
    corrective_cost: 260

# Turbines that differ, matched by a turbine's `type` or the register's model.
# types:
#   large: {match: "V112*", life: 30 years, components: {gearbox: {preventive_cost: 260}}}

# A list, or a register: `turbines: register.xlsx`.
turbines:
  - {id: T01, commissioned: $older}
  - {id: T02, commissioned: $older, ages: {gearbox: 18 months}}
  - {id: T03, commissioned: $newer}

# A log with the columns turbine, component and date. The latest row sets a part's age.
# replacements: work-orders.csv

# `wmplan record` adds each failure, finding, booking and replacement to this file.
journal: $journal

# Findings and bookings can also come from other systems. Each can be a file too.
# findings:
#   - {turbine: T01, component: gearbox, date: $today, fails_in: 3 to 9 months}
# booked:
#   - {turbine: T02, components: [generator], date: $booked}
