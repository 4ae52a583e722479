"""Steady groundwater flow by finite volumes, on a section or in 3D; and a `storm`'s `infiltration`.

The ground is cut into `cells`, which `links` join to each other, to the `surface`, and to the `walls` and `pipes` of
fixed heads and drains. `balancing` finds the heads at which every cell's flows sum to nothing.
"""
