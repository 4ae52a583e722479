import pytest
from support.qgis_run import run
from support.sites import block_fs


def test_fs_is_linear_in_the_water_depth(slab):
    found = run("sensitivity", slab, SLIP_FRICTION=25, VARIABLE="water_depth", VALUES="0.5, 1, 2, 3, 4")
    expected = [block_fs(friction=25, pressure=9.81 * (5 - depth)) for depth in (0.5, 1, 2, 3, 4)]
    for field in ("fs", "fs_2d", "fs_2d_3"):
        assert [row[field] for row in found.rows()] == pytest.approx(expected)
    assert block_fs(friction=25, pressure=9.81 * (5 - found["VALUE"])) == pytest.approx(1)


@pytest.mark.parametrize(
    ("variable", "value", "expected"),
    [
        ("cohesion", 9, block_fs(cohesion=9)),
        ("friction", 9, block_fs(friction=9)),
        ("unit_weight", 9, block_fs(81_000)),
        ("kh", 0.1, 0.68500),
    ],
)
def test_sensitivity_to_each_variable(slab, variable, value, expected):
    assert run("sensitivity", slab, VARIABLE=variable, VALUES=[value], METHOD="janbu").rows()[0]["fs"] == pytest.approx(
        expected, rel=1e-4
    )
