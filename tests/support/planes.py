"""Even slopes with a soil cover, for the shallow maps."""

import math

from slope3d.slope3d_plugin.engine.hazard.infinite_slope import Planes

SOIL = {"COHESION": 4, "FRICTION": 32, "UNIT_WEIGHT": 20}
TAN_FRICTION = math.tan(math.radians(32))
# The inputs of the runs of TRIGRS in rain/inputs.json.
STORM = ((12, 2), (6, 15), (6, 0), (2, 50), (22, 0))
SOAKING = {
    **SOIL,
    "DEPTH": 2,
    "WATER_DEPTH": 1.5,
    "PERMEABILITY": 1e-5,
    "DIFFUSIVITY": 5e-5,
    "STEADY_INFILTRATION": 1e-7,
}


def infinite_slope(site, depth, grid):
    return Planes.on(site, depth, grid).fs().reshape(grid.shape)


def plane(files, degrees, half_width=20, cell=10):
    """It falls to the south-east."""
    fall = math.tan(math.radians(degrees))
    return files.raster(
        lambda x, y: 900 - fall * (0.8 * x - 0.6 * y), (-half_width, -half_width, half_width, half_width), cell
    )


def plane_fs(degrees, depth, head=0.0, cohesion=4.0):
    """By hand, for SOIL."""
    angle = math.radians(degrees)
    normal = 20 * depth * math.cos(angle) ** 2
    return (cohesion + (normal - 9.81 * head) * TAN_FRICTION) / (normal * math.tan(angle))


def storm_table(files, rows=STORM):
    return files.table(*({"hours": hours, "intensity": rain} for hours, rain in rows))
