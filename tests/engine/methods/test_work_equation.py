"""The root finder that serves one body and a batch alike, against scipy's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from slope3d.slope3d_plugin.engine.methods.work_equation import Accuracy, WorkEquation


@given(st.integers(0, 10_000))
def test_a_batch_has_the_roots_of_its_rows(seed):
    random = np.random.default_rng(seed)
    work, tilt = random.uniform(0.1, 2, (5, 30)), random.uniform(-0.4, 0.8, (5, 30))
    drive, held, accuracy = random.uniform(5, 60, 5), random.uniform(0, 9, 5), Accuracy(1e-10, 80)
    together, _ = WorkEquation(work, tilt, drive, held).root(np.full(5, 9.0), 1e-6, accuracy)
    for row in range(5):
        alone, _ = WorkEquation(work[row], tilt[row], drive[row], held[row]).root(np.asarray(0.41), 1e-6, accuracy)
        expected = brentq(
            lambda fs, n=row: (work[n] / (fs + tilt[n])).sum() + held[n] / fs - drive[n], 1e-9 - tilt[row].min(), 99
        )
        assert (together[row], alone) == pytest.approx((expected, expected))
