"""Studies, which change an analysis, against fresh analyses and closed forms."""

import math

import pytest
from slope3d import Material
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.studies.backanalysis import back_analyse, run_with
from slope3d.slope3d_plugin.engine.studies.change import Change, changed
from support.bodies import hill, slab


def test_on_a_contact_the_surface_moves_to_whichever_stratum_becomes_weaker():
    slide = slab([Material(0, 32, 19), Material(0, 28, 19)], layer_bases=[lambda x, y: -x / 2 - 5])
    analysis = slide.analysis("janbu", Options())
    assert run_with(analysis, "friction", 20, 0).fs == pytest.approx(2 * math.tan(math.radians(20)))
    assert back_analyse(analysis, "friction", 1, 0).value == pytest.approx(math.degrees(math.atan(0.5)))


def test_a_raised_reservoir_spreads():
    raised = changed(hill(1, water_table=-3.0).analysis("bishop", Options()), [Change("water_level", lambda z: z + 4)])
    assert raised.run().fs == pytest.approx(hill(1, water_table=1.0).solve("bishop", Options()).fs)


def test_a_root_next_to_values_without_a_solution_is_found():
    soil = Material(25, 35, 19)
    kh = back_analyse(hill(3, cell=2, material=soil).analysis("spencer", Options()), "kh", 1).value
    assert hill(3, cell=2, material=soil, kh=kh).solve("spencer", Options()).fs == pytest.approx(1, abs=1e-3)
