"""Any text gives values or a clear error."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from slope3d import InputError
from slope3d.slope3d_plugin.engine.site.material_fields import MATERIAL_FIELDS
from slope3d.slope3d_plugin.layers.reading.material_row import material_of
from slope3d.slope3d_plugin.layers.reading.materials import REQUIRED
from slope3d.slope3d_plugin.layers.reading.numbers import parse_list, parse_number
from slope3d.slope3d_plugin.layers.reading.spreadsheets import text_rows

numeric = st.text("0123456789.,;: -+eE'\u00a0−", max_size=14)
cells = st.one_of(numeric, st.text(max_size=6), st.sampled_from(["5 kPa", "1e999", "nan", '"', "kPa", "19,5", "²"]))
headers = st.tuples(
    *(
        st.tuples(st.just(name), st.sampled_from(["", " (kPa)", "_MPa", " [°]", "()", " (kg/m³)"])).map("".join)
        for name in REQUIRED
    )
)


@settings(max_examples=600)
@given(st.one_of(numeric, st.text()))
def test_any_list(text):
    try:
        values = parse_list("VALUES", text)
    except InputError as error:
        assert "VALUES" in str(error)
    else:
        assert 0 < len(values) <= 1000 and all(map(math.isfinite, values))


@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=9), st.sampled_from([", ", " ", ",", ";"]))
def test_a_list_reads_back(values, separator):
    assert parse_list("VALUES", separator.join(map(repr, values))) == values


@settings(max_examples=600)
@given(
    st.one_of(
        st.binary(max_size=80),
        st.tuples(
            headers,
            st.lists(st.lists(cells, max_size=4), max_size=3),
            st.sampled_from(",;\t"),
            st.sampled_from(["utf-8", "utf-16"]),
        ).map(lambda table: "\n".join(table[2].join(row) for row in (table[0], *table[1])).encode(table[3])),
    )
)
def test_any_table(data):
    try:
        materials = [material_of(row, 0, None) for row in text_rows("MATERIALS", data, MATERIAL_FIELDS, [].append)]
    except InputError as error:
        assert "MATERIALS" in str(error)
    else:
        assert materials and all(0 <= each.friction < 90 and each.cohesion >= 0 for each in materials)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1 200", 1200),
        ("0,005", 0.005),
        ("−3", -3),
        ("1'000", 1000),
        ("2E-3", 0.002),
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == (value, "")


@pytest.mark.parametrize(
    ("text", "values"), [("0:1:0.25", [0, 0.25, 0.5, 0.75, 1]), ("0,5; 1,5", [0.5, 1.5]), ("[1, 2]", [1, 2])]
)
def test_lists(text, values):
    assert parse_list("VALUES", text) == values


@pytest.mark.parametrize("text", ["0,5 1,5", "0,5, 1", "0:1e9:1", "1:0:1", "1 m", ""])
def test_doubtful_lists(text):
    with pytest.raises(InputError, match="VALUES"):
        parse_list("VALUES", text)
