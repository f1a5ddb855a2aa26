"""Standing policies under seasonal costs, judged by their long-run cost.

One part: Schouten, Dekker, Hekimoğlu and Eruguz, "Maintenance optimization for a single wind
turbine component under time-varying costs". Several: van Gelder, "Multi-component analysis of wind
turbine maintenance with time-varying costs". A failure is found and paid at the next period's
decision. Costs in this package are per period, and period 0 is the first of the year.
"""
