"""One crew over several farms: MC-CBOM, and the paper's six benchmarks as variants of it.

Bakir, Yildirim and Ursavas, "An integrated optimization framework for multi-component predictive
analytics in wind farm operations & maintenance". Periods in this package count from 0, and work in
the period after the last one is deferred.
"""
