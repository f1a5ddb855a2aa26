"""The renewal-reward model with virtual replacement.

Yu, Carlson and Sagitov, "Optimal maintenance schedule for a wind power turbine with aging
components". Their g and h are the corrective and preventive costs, g₀ and h₀ the two mobilizations,
and m the value loss. The model knows no seasons, discounting or lead time.
"""
