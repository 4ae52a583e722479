"""Each strength model and each kind of water, through each algorithm: honoured, or refused by name.

Every row is a site that is written in the new way, and has the very strength or water of a plain one. The plain site
differs from the one that would be left if the new part were dropped.
"""

import math

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.faults import HILL_BOX, SOIL, hill_ground, hill_job, hill_slip, safety, taking
from support.qgis_run import run
from support.sweeps import sweep

TOOLS = [name for name in taking("MATERIALS", "KH") if name != "crosssections"]
TAN_20 = math.tan(math.radians(20))
PLAIN = {"cohesion": 8, "friction": 20}


def soil(files, *rows, **more):
    return {"MATERIALS": files.table(*({"name": f"m{n}", "unit_weight": 19, **e} for n, e in enumerate(rows))), **more}


def below(files, depth):
    return files.raster(lambda x, y: hill_ground(x, y) - depth, HILL_BOX, 1)


def heads(files):
    places = [(x, y) for x in np.linspace(-50, 50, 41) for y in np.linspace(-40, 40, 9)]
    return files.vector("point", [((x, y, 270), {"head": hill_ground(x, y) - 2}) for x, y in places])


def wet(files):
    return soil(files, PLAIN, WATER_DEPTH=2)


def dry(files):
    return soil(files, PLAIN)


BEDS = {"bedding_dip": 10, "bedding_direction": 90, "bedding_cohesion": 8, "bedding_friction": 20}
ALIKE = {
    "undrained": (
        lambda f: soil(f, {"model": "undrained", "su": 5, "su_gradient": 9, "su_datum": 400, "su_max": 30}),
        lambda f: soil(f, {"cohesion": 30, "friction": 0}),
    ),
    "barton_bandis": (
        lambda f: soil(f, {"model": "barton_bandis", "friction": 31, "jrc": 0, "jcs": 20_000}),
        lambda f: soil(f, {"cohesion": 0, "friction": 31}),
    ),
    "power": (lambda f: soil(f, {"model": "power", "cohesion": 8, "power_a": TAN_20, "power_b": 1}), dry),
    "curve": (
        lambda f: soil(f, {"model": "curve", "envelope": f"0 8; 50 {8 + 50 * TAN_20}; 900 {8 + 900 * TAN_20}"}),
        dry,
    ),
    "bedding": (lambda f: soil(f, {"cohesion": 90, "friction": 40, **BEDS, "bedding_a": 90, "bedding_b": 90}), dry),
    "suction": (
        lambda f: soil(f, {"cohesion": 3, "friction": 20, "phi_b": 20, "suction_max": 5 / TAN_20}, WATER_DEPTH=29),
        dry,
    ),
    "piezometric": (lambda f: soil(f, PLAIN | {"water": 2}, PIEZOMETRIC_SURFACES=[below(f, 0), below(f, 2)]), wet),
    "dry material": (lambda f: soil(f, PLAIN | {"water": "dry"}, WATER_DEPTH=1), dry),
    "heads": (lambda f: soil(f, PLAIN, HEADS_3D=heads(f)), wet),
}


def loads(files):
    return [files.one("polygon", [(-60, -50), (60, -50), (60, 50), (-60, 50)], magnitude=30)]


def weak(files, name):
    on_slip = files.raster(hill_slip, HILL_BOX, 1) if name in taking("SLIP_SURFACE") else below(files, 4)
    return {"WEAK_SURFACE": on_slip, "WEAK_COHESION": 1, "WEAK_FRICTION": 14}


def rock(files, ucs):
    return soil(files, {"model": "hoek_brown", "ucs": ucs, "gsi": 10, "mi": 5})


# These have no plain equal. The first site must have the lower FS, or its tool must name what it cannot use.
WEAKER = {
    "hoek_brown": (lambda f, name: rock(f, 2000), lambda f: rock(f, 4000), "hoek_brown"),
    "flow": (lambda f, name: wet(f), lambda f: wet(f) | {"WATER_FLOW": "parallel"}, None),
    "b_bar": (
        lambda f, name: soil(f, PLAIN | {"b_bar": 0.7}, LOADS=loads(f)),
        lambda f: soil(f, PLAIN, LOADS=loads(f)),
        None,
    ),
    "crack": (
        lambda f, name: dry(f) | {"CRACK_DEPTH": 3, "CRACK_WATER": 1},
        lambda f: dry(f) | {"CRACK_DEPTH": 3},
        "CRACK_DEPTH is not used",
    ),
    "weak surface": (lambda f, name: dry(f) | weak(f, name), dry, "only cross WEAK_SURFACE"),
}


def run_on(files, name, site):
    own = {"probability": {"FRICTION_SD": None, "UNIT_WEIGHT_SD": 1}, "backanalysis": {"TARGET_FS": 0.6}}.get(name, {})
    deep = {"MIN_DEPTH": 2} if name in taking("MIN_DEPTH") else {}
    return run(name, hill_job(files, name), dict.fromkeys(SOIL), own, deep, site)


@pytest.mark.parametrize(("kind", "name"), sweep([(kind, name) for kind in ALIKE for name in TOOLS], 8))
def test_it_gives_the_result_of_its_plain_equal(files, kind, name):
    if name == "rainfallmap" and kind in ("piezometric", "dry material", "heads"):
        with pytest.raises(QgsProcessingException, match="A storm cannot start from"):
            run_on(files, name, ALIKE[kind][0](files))
        return
    if (name, kind) == ("rainfallmap", "suction"):
        assert "phi_b of MATERIALS is not used" in run_on(files, name, ALIKE[kind][0](files)).warnings
        return
    new, plain = (safety(run_on(files, name, site(files))) for site in ALIKE[kind])
    if name == "mstab3d" and kind in ("piezometric", "heads"):
        # The method takes a table as flowing, which a head is not.
        assert 0.8 * plain < new < plain
    else:
        assert new == pytest.approx(plain, rel=0.01)


@pytest.mark.parametrize(("kind", "name"), sweep([(kind, name) for kind in WEAKER for name in TOOLS], 6))
def test_it_lowers_the_result_or_is_named(files, kind, name):
    weaker, stronger, naming = WEAKER[kind]
    found, other = run_on(files, name, weaker(files, name)), run_on(files, name, stronger(files))
    if kind == "flow" and name in ("mstab3d", "rainfallmap"):
        assert "WATER_FLOW is not used" in other.warnings + other.log
    elif not (naming and naming in found.warnings):
        assert safety(found) < 0.995 * safety(other)


@pytest.mark.parametrize("name", sweep(TOOLS, 3))
def test_no_slip_enters_what_is_impenetrable(files, name):
    bedrock = soil(files, PLAIN, {"model": "impenetrable"}, LAYER_BASES=[below(files, 3)])
    if name == "designcheck":
        assert "impenetrable" in run_on(files, name, bedrock).rows()[0]["status"]
        return
    if name in taking("SLIP_SURFACE"):
        with pytest.raises(QgsProcessingException, match="lies in 'm1' of MATERIALS, which is impenetrable"):
            run_on(files, name, bedrock)
        return
    floored = dry(files) | ({"DEPTH": 3} if name in taking("DEPTH") else {"FLOOR": below(files, 3)})
    found = safety(run_on(files, name, bedrock))
    assert found == pytest.approx(safety(run_on(files, name, floored)), rel=0.01)
    assert found != pytest.approx(safety(run_on(files, name, dry(files))), rel=0.02)
