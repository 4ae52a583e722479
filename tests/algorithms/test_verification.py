import pytest
from support.sweeps import sweep
from support.verification import CASES


@pytest.mark.parametrize("name", sweep(CASES, 10))
def test_case(name, files):
    rows = list(CASES[name](files))
    misses = [
        (what, expected, ours)
        for what, expected, ours, tolerance, _ in rows
        if tolerance is not None and ours != pytest.approx(expected, rel=tolerance)
    ]
    assert rows and not misses
