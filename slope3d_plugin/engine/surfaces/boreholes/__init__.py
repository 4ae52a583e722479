"""From borehole logs to strata and a water table over a whole DEM."""
