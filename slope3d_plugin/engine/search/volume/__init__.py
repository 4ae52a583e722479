"""The search for bodies in 3D, on one patch of ground. `evolution` holds its steps; start there.

seeding → fitting (lattice → cut → stability) → competition → breeding → fitting …

A map paints the survivors. A search for the lowest body takes the best of them on to `confirming`.
"""
