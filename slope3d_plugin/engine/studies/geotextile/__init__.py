"""The layers of geotextile that a slope needs. `design` holds the steps; start there."""
