"""NextPM and NextOM, as published.

Yu, Patriksson and Sagitov, "Optimal scheduling of the next preventive maintenance activity for a
wind farm". Their b and c are the corrective and preventive costs, d is the mobilization, and λ
the `exponent` that says how much of a planned replacement a late failure saves.
"""
