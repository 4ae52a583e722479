"""What counts as a body's base."""

import numpy as np
import pytest
from slope3d import Site
from support.bodies import SOIL, slide_of


def test_a_vertical_step_is_not_base():
    slide = slide_of(Site(lambda x, y: -x / 2, [SOIL]), lambda x, y: -x / 2 - np.where(y > 0, 2, 9), 0.5, 10)
    assert slide.body.bases.true_area.sum() == pytest.approx(400 * np.hypot(1, 0.5))
    assert "vertical steps" in " ".join(slide.warnings())
