"""The ground as the engineer describes it: materials, strength, water and loads, and the checks on them."""
