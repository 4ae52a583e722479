"""Verification cases of the strength models, the kinds of water and tension cracks. See verification.py."""

import math

import numpy as np

from . import sites
from .qgis_run import EAST, NORTH, run

CLOSED, REFERENCE, HALF = "closed form", "reference solver", 0.005
RIGOROUS = ["hovland", "bishop", "janbu", "spencer", "morgenstern_price", "perturbations"]
PLAIN = {"cohesion": 5, "friction": 15}
HOEK_BROWN = {"model": "hoek_brown", "ucs": "5 MPa", "gsi": 20, "mi": 7}
SLAB_MODELS = {
    "Hoek-Brown": (HOEK_BROWN, 2.9266),
    "Barton-Bandis": ({"model": "barton_bandis", "friction": 22, "jrc": 6, "jcs": 20_000}, 2.0156),
    "power curve": ({"model": "power", "power_a": 1.2, "power_b": 0.8}, 1.3595),
    "SHANSEP": ({"model": "undrained", "su_ratio": 0.25, "ocr": 2}, 1.3543),
}


def slab_of(files, azimuth=90, cell=1.0, **material):
    """The slab of sites.py in one material, whose own strength holds on the slip surface."""
    shape = {key: value for key, value in sites.slab(files, azimuth, cell).items() if key in _SHAPE}
    return shape | {"MATERIALS": files.table({"name": "soil", "unit_weight": sites.GAMMA, **material})}


_SHAPE = ("DEM", "SLIP_SURFACE", "OUTLINE")


def below_slab_ground(files, depth, azimuth=90):
    return files.raster(lambda x, y: sites.slab_ground(azimuth)(x, y) - depth, sites.SLAB_BOX, 1)


def slab_strengths(files, azimuth):
    changes = {name: (material, {}, fs) for name, (material, fs) in SLAB_MODELS.items()}
    confined = {"PIEZOMETRIC_SURFACES": [below_slab_ground(files, -1, azimuth)]}
    weak = {"WEAK_SURFACE": below_slab_ground(files, 5, azimuth), "WEAK_COHESION": 5, "WEAK_FRICTION": 15}
    surcharge = [files.one("polygon", sites.rectangle(-40, 40, -25, 25, azimuth), magnitude=20)]
    loaded = sites.block_fs(sites.SLAB_WEIGHT + 20 * 1800, pressure=0.6 * 20)
    changes |= {
        "water 2 m down, flowing": (PLAIN, {"WATER_DEPTH": 2, "WATER_FLOW": "parallel"}, 0.6719),
        "a confined head of 6 m": (PLAIN | {"water": 1}, confined, 0.3834),
        "suction of 20 kPa": (PLAIN | {"phi_b": 12}, {"WATER_DEPTH": 7.039}, 1.0392),
        "on a weak surface": (HOEK_BROWN, weak, 0.8999),
        "20 kPa with a B̄ of 0.6": (PLAIN | {"b_bar": 0.6}, {"LOADS": surcharge}, loaded),
        "a full crack of 4 m": (PLAIN, {"CRACK_DEPTH": 4, "CRACK_WATER": 1}, sites.block_fs(push=30 * 9.81 * 8)),
    }
    for name, (material, more, fs) in changes.items():
        found = run("stability3d", slab_of(files, azimuth, **material), more, METHODS=RIGOROUS)
        farthest = max((found[f"FS_{each.upper()}"] for each in RIGOROUS), key=lambda each: abs(each - fs))
        yield f"{name}: the farthest of six methods", fs, farthest, HALF, CLOSED
        yield f"{name}: on the main section", fs, found["FS_2D"], HALF, CLOSED


def rock_slope(files, azimuth):
    """40 m high at 45°. The pairs are Bishop's and Spencer's FS, in 2D and then in 3D."""
    rock = {"cohesion": 150, "friction": 35}
    beds = {"bedding_dip": 30, "bedding_direction": azimuth, "bedding_cohesion": 20, "bedding_friction": 22}
    cases = {
        "Mohr-Coulomb": (rock, 2.1534, 2.1498, 2.4411, 2.4389),
        "with bedding": (rock | beds, 1.2540, 1.2507, 1.8269, 1.8500),
        "Hoek-Brown": (
            {"model": "hoek_brown", "ucs (MPa)": 20, "gsi": 35, "mi": 10, "disturbance": 0.7},
            *(1.7991, 1.8015, 1.8965, 1.9028),
        ),
        "power curve": ({"model": "power", "power_a": 3, "power_b": 0.75}, 1.1836, 1.1833, 1.2274, 1.2286),
        "su with depth": ({"model": "undrained", "su": 100, "su_gradient": 4, "su_datum": 140}, 1.4152, 0, 1.7137, 0),
    }
    dem = files.raster(lambda x, y: 100 + np.clip(-sites.along(x, y, azimuth), 0, 40), (-75, -75, 75, 75), 0.5)
    ((x, y),) = sites.turned([(5, 0)], azimuth)
    body = {"DEM": dem, "SLIP_SURFACE": sites.sphere(files, dem, EAST + x, NORTH + y, 165, 65)}
    for name, (material, *expected) in cases.items():
        table = files.table({"unit_weight": 25, **material})
        rows = run(
            "stability3d", body, MATERIALS=table, METHODS=["bishop", "spencer"], OUTPUT_METHODS=files.path(".csv")
        )
        by_method = {row["method"]: row for row in rows.rows("OUTPUT_METHODS")}
        labels = [(field, method) for field in ("fs_2d", "fs") for method in ("bishop", "spencer")]
        for (field, method), fs in zip(labels, expected):
            if fs:
                label = f"{name}, {method} in {'2D' if field == 'fs_2d' else '3D'}"
                yield label, fs, float(by_method[method][field]), HALF, REFERENCE


def weak_rock_slope(files):
    """10 m high at 45°, in Hoek-Brown rock."""
    site = {
        "DEM": files.raster(lambda x, y: np.clip(-x, 0, 10), (-35, -2, 20, 2), 0.1),
        "SECTIONS": files.one("line", [(-30, 0), (15, 0)]),
        "MATERIALS": files.table({"model": "hoek_brown", "ucs": 30_000, "gsi": 5, "mi": 2, "unit_weight": 25}),
    }
    for method, fs in (("bishop", 1.150), ("spencer", 1.152)):
        yield method, fs, run("criticalcircle", site, METHOD=method)["FS"], HALF, "Hammah and others 2005"


def cracked_plane(files, azimuth):
    """A plane at 35° through the toe of a face of 60°, 30 m high and 40 m wide, cut by a crack 10 m deep."""
    face, plane = (math.tan(math.radians(each)) for each in (60, 35))
    box, crack = (-60, -60, 60, 60), 20 / plane
    site = {
        "DEM": files.raster(lambda x, y: np.clip(-face * sites.along(x, y, azimuth), 0, 30), box, 0.25),
        "SLIP_SURFACE": files.raster(lambda x, y: -plane * sites.along(x, y, azimuth), box, 0.25),
        "OUTLINE": files.one("polygon", sites.rectangle(-45, 0, -20, 20, azimuth)),
        "COHESION": 50,
        "FRICTION": 30,
        "UNIT_WEIGHT": 26,
        "CRACK_DEPTH": 10,
    }
    area = 30 * crack - 450 / face - 10 * crack
    sine, cosine = math.sin(math.radians(35)), math.cos(math.radians(35))
    for share in (0, 0.5, 1):
        push, weight = 9.81 * (10 * share) ** 2 / 2, 26 * area
        held = 50 * crack / cosine + (weight * cosine - push * sine) * math.tan(math.radians(30))
        fs = held / (weight * sine + push * cosine)
        found = run("stability3d", site, CRACK_WATER=share, METHODS=[*RIGOROUS, "mstab"], COHESION_ON="base")
        farthest = max((found[f"FS_{each.upper()}"] for each in (*RIGOROUS, "mstab")), key=lambda e: abs(e - fs))
        yield f"{share:.0%} full: the farthest of seven methods", fs, farthest, HALF, CLOSED
        yield f"{share:.0%} full: on the main section", fs, found["FS_2D"], HALF, CLOSED
    yield "volume", 40 * area, found["VOLUME"], HALF, CLOSED
