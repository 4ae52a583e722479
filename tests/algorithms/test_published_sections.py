"""Published 2D problems, from their site files."""

import pytest
from support import published_sections as sections
from support.qgis_run import run
from support.sweeps import sweep


@pytest.mark.parametrize("name", sweep(sections.problems(), 4))
def test_a_published_section_is_met_on_any_number_of_slices_or_its_miss_is_explained(name):
    for method, ours in sections.results(name).items():
        expected, miss = sections.problems()[name][method]["fs"], sections.MISSES.get((name, method))
        assert max(ours) <= 1.005 * min(ours)
        should_meet = miss is None or (miss.instead is not None and miss.check is None)
        assert sections.is_met(name, method, ours[0]) == should_meet, (method, ours[0], expected)
        if not should_meet and miss.reason != sections.HEAVING:
            assert ours[0] == (
                pytest.approx(miss.check, rel=0.005) if miss.check else pytest.approx(expected, rel=0.06)
            )


def test_every_site_file_has_a_published_value():
    assert {path.stem for path in sections.FOLDER.glob("*.json")} == set(sections.problems())


def test_the_heaving_toe_of_vp072a_is_warned_of():
    warnings = run("criticalcircle", SITE=sections.site_of("vp072a"), METHOD="bishop").warnings
    assert "Pore pressure exceeds the overburden" in warnings and "Set MIN_DEPTH" in warnings


def test_the_deep_circle_of_vp073_is_the_published_one():
    site = {"SITE": sections.FOLDER / "vp073.json", "MIN_DEPTH": 7}
    assert sections.is_met("vp073", "bishop", sections.search(site, "bishop"))
