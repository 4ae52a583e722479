"""Published 2D problems, through rasters and Processing."""

import pytest
from support import published_sections as sections
from support.sweeps import sweep


@pytest.mark.parametrize("name", sweep(sections.cases(), 4))
def test_a_published_section_is_met_on_any_number_of_slices_or_its_miss_is_explained(files, name):
    section = sections.Section(files, name)
    tolerance = sections.TOLERANCES[section.case["geometry"]]
    for method, ours in section.results().items():
        expected, miss = sections.published(section.case)[method][0], sections.MISSES.get((name, method))
        assert max(ours) / min(ours) < 1.005
        should_meet = miss is None or miss.instead is not None
        assert (ours[0] == pytest.approx(expected, rel=tolerance)) == should_meet, (method, ours[0], expected)
        if not should_meet:
            assert ours[0] == (
                pytest.approx(miss.check, rel=0.005) if miss.check else pytest.approx(expected, rel=0.06)
            )
