"""PMSPIC: a fixed calendar for the rest of a turbine's life.

Gustavsson et al.'s model, as section 3.5 of the NextPM paper states it. Each part takes a path
from node 0 to node T + 1 through the periods in which it is replaced, and every period that some
part uses costs one mobilization.
"""
