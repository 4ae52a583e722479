"""The three comparison methods on a section of two straight bases, by hand."""

import math

import numpy as np
import pytest
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.methods.result import Options
from support.bodies import slide_of

C, PHI, WEIGHT, RUN = 8.0, math.radians(20), 20 * 4 * 30.0, 30.0
DIPS = (math.radians(35), math.radians(10))


def ground(x, y):
    return -np.where(x < 0, x * math.tan(DIPS[0]), x * math.tan(DIPS[1]))


def fs(method):
    outline = polygon(np.array([[-RUN, -2], [RUN, -2], [RUN, 2], [-RUN, 2]]))
    slide = slide_of(Site(ground, [Material(C, 20, 20)]), lambda x, y: ground(x, y) - 4, 0.1, 32, outline=outline)
    return slide.solve_main_section(method, Options(90)).fs


def test_maslov_berer():
    psi = [math.atan(math.tan(PHI) + C / (WEIGHT / RUN * math.cos(dip) ** 2)) for dip in DIPS]
    held = sum(math.tan(dip) - math.tan(dip - angle) for dip, angle in zip(DIPS, psi))
    assert fs("maslov_berer") == pytest.approx(held / sum(map(math.tan, DIPS)), rel=1e-3)


def test_shakhunyants():
    factors = [math.cos(PHI) / math.cos(dip - PHI) for dip in DIPS]
    held = sum(k * (C * RUN / math.cos(dip) + WEIGHT * math.cos(dip) * math.tan(PHI)) for k, dip in zip(factors, DIPS))
    assert fs("shakhunyants") == pytest.approx(
        held / sum(k * WEIGHT * math.sin(dip) for k, dip in zip(factors, DIPS)), rel=1e-3
    )


def test_single_block():
    chord = math.atan(sum(map(math.tan, DIPS)) / 2)
    held = C * 2 * RUN / math.cos(chord) + 2 * WEIGHT * math.cos(chord) * math.tan(PHI)
    assert fs("single_block") == pytest.approx(held / (2 * WEIGHT * math.sin(chord)), rel=1e-3)
