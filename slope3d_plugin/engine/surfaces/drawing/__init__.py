"""From the lines and polygons of a section, as people draw or type them, to its strata."""
