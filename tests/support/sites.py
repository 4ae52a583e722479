"""The verification sites, as files and the parameters that name them."""

import math

import numpy as np

from . import data
from .qgis_run import EAST, NORTH, run

DIP, LENGTH, WIDTH, DEPTH, GAMMA = math.radians(20), 60.0, 30.0, 5.0, 19.0
SLAB_WEIGHT = LENGTH * WIDTH * DEPTH * GAMMA
SLAB_AREA, SLAB_DRIVING = 1800 / math.cos(DIP), SLAB_WEIGHT * math.sin(DIP)
SLAB_BOX = (-50, -50, 50, 50)
ANGLES = np.linspace(0, 2 * np.pi, 200, endpoint=False)
ELLIPSE = np.column_stack([40 * np.cos(ANGLES), 25 * np.sin(ANGLES)])


def along(x, y, azimuth):
    return x * math.sin(math.radians(azimuth)) + y * math.cos(math.radians(azimuth))


def turned(points, azimuth):
    """x and y of points given along an azimuth and to the right of it."""
    return [
        (
            ahead * math.sin(math.radians(azimuth)) + right * math.cos(math.radians(azimuth)),
            ahead * math.cos(math.radians(azimuth)) - right * math.sin(math.radians(azimuth)),
        )
        for ahead, right in points
    ]


def rectangle(back, front, left, right, azimuth=90):
    return turned([(back, left), (front, left), (front, right), (back, right)], azimuth)


def lines(files, *shapes):
    return files.vector("line", [(shape, {"name": name}) for name, shape in zip("ABCDEFG", shapes)])


def slab_ground(azimuth=90):
    return lambda x, y: 100 - along(x, y, azimuth) * math.tan(DIP)


def slab(files, azimuth=90, cell=0.5):
    """A slab with vertical sides on a plane that dips at 20°."""
    ground = slab_ground(azimuth)
    return {
        "DEM": files.raster(ground, SLAB_BOX, cell),
        "SLIP_SURFACE": files.raster(lambda x, y: ground(x, y) - DEPTH, SLAB_BOX, cell),
        "OUTLINE": files.one("polygon", rectangle(-30, 30, -15, 15, azimuth)),
        "COHESION": 0,
        "FRICTION": 30,
        "UNIT_WEIGHT": GAMMA,
        "SLIP_COHESION": 5,
        "SLIP_FRICTION": 15,
    }


def block_fs(down=SLAB_WEIGHT, push=0.0, pressure=0.0, cohesion=5.0, friction=15.0, share=1.0):
    """The slab as a rigid block, by hand. `push` is horizontal; `share` is the part of the base that counts."""
    area = share * LENGTH * WIDTH / math.cos(DIP)
    normal = down * math.cos(DIP) - push * math.sin(DIP) - pressure * area
    return (cohesion * area + normal * math.tan(math.radians(friction))) / (down * math.sin(DIP) + push * math.cos(DIP))


CRITICAL_COHESION = (1 - block_fs(cohesion=0)) * SLAB_DRIVING / SLAB_AREA


def sphere(files, dem, x, y, z, radius, **more):
    return run(
        "ellipsoidsurface", DEM=dem, CENTER=f"{x},{y}", CENTER_Z=z, RADIUS=radius, OUTPUT=files.path(".tif"), **more
    )["OUTPUT"]


FK_BOX = (0, -85, 180, 85)


def fk_ground(x, y):
    return np.interp(x, [0, 60, 140, 180], [60, 60, 20, 20])


def fredlund_krahn(files, water="dry", seam=False):
    """Their example in feet and pounds, with the circle as a sphere."""
    dem = files.raster(fk_ground, FK_BOX, 1)
    site = {"DEM": dem, "WATER_UNIT_WEIGHT": 62.4}
    floor = files.raster(lambda x, y: 15, FK_BOX, 1) if seam else None
    site["SLIP_SURFACE"] = sphere(files, dem, EAST + 120, NORTH, 90, 80, FLOOR=floor)
    if seam:
        site["MATERIALS"] = files.materials(("soil", 600, 20, 120), ("seam", 0, 10, 120))
        site["LAYER_BASES"] = [files.raster(lambda x, y: 16, FK_BOX, 1)]
    else:
        site.update(COHESION=600, FRICTION=20, UNIT_WEIGHT=120)
    if water == "piezometric":
        site["WATER_TABLE"] = files.raster(lambda x, y: np.interp(x, [0, 140, 180], [40, 20, 20]), FK_BOX, 1)
    return {**site, "RU": 0.25} if water == "ru" else site


def cohesive_sphere(files):
    dem = files.raster(lambda x, y: 10 - x / 2 - 0.5 * math.sqrt(1.25), (-2, -2, 2, 2), 0.05)
    return {
        "DEM": dem,
        "SLIP_SURFACE": sphere(files, dem, EAST, NORTH, 10, 1),
        "COHESION": 0.1,
        "FRICTION": 0,
        "UNIT_WEIGHT": 1,
    }


def wedge(files):
    dem = files.raster(
        lambda x, y: 100 + np.minimum(-math.tan(math.radians(65)) * along(x, y, 185), 40), (-80, -20, 60, 110), 0.25
    )
    planes = files.vector(
        "point", [((0, 0, 100), {"dip": dip, "dip_direction": way}) for dip, way in ((45, 105), (70, 235))]
    )
    slip = run("planarsurface", DEM=dem, PLANES=planes, OUTPUT=files.path(".tif"))["OUTPUT"]
    return {"DEM": dem, "SLIP_SURFACE": slip, "COHESION": 20, "FRICTION": 30, "UNIT_WEIGHT": 25}


# Grid, soil, sphere, its volume, Scoops3D's Bishop FS, the reference Hovland FS, volumes searched, lowest FS.
SCOOPS = {
    "Donald and Giam": (
        "donald_giam_dem",
        (3, 19.6, 20),
        (10.25, 25.25, 54, 28.9617),
        787.8,
        1.0401,
        0.9856,
        (500, 5000),
        1.0397,
    ),
    "Donald and Giam, strata": (
        "donald_giam_dem",
        None,
        (14.25, 25.25, 43.75, 20.1812),
        1559,
        1.5140,
        None,
        (500, 5000),
        1.5140,
    ),
    "Arai and Tagyo": (
        "arai_tagyo_dem",
        (41.65, 15, 18.82),
        (25.75, 33.25, 48.5, 36.1996),
        14268,
        1.5960,
        1.5027,
        (1e4, 1e5),
        1.5960,
    ),
    "St Helens": (
        "st_helens_100m",
        (1000, 40, 24),
        (563224.63, 5118596.13, 3900, 2216.44),
        4.146e8,
        2.2035,
        2.100,
        (1e8, 3.5e9),
        2.2035,
    ),
}


def scoops_site(files, name):
    grid, soil = SCOOPS[name][:2]
    if soil:
        return {"DEM": data(grid), **dict(zip(("COHESION", "FRICTION", "UNIT_WEIGHT"), soil))}
    materials = files.materials(("1", 0, 38, 19.5), ("2", 5.3, 23, 19.5), ("3", 7.2, 20, 19.5))
    return {
        "DEM": data(grid),
        "MATERIALS": materials,
        "LAYER_BASES": [data("donald_giam_base_1"), data("donald_giam_base_2")],
    }
