from dataclasses import fields

import pytest

from dagmapview.model.network_view import NetworkView
from dagmapview.model.options import OPTIONS, changed_options, with_options
from dagmapview.model.view import Style, View


def test_every_setting_is_an_option():
    assert OPTIONS.keys() == {field.name for field in fields(View) + fields(Style) + fields(NetworkView)} - {
        "style",
        "network",
        "readings",
        "rounds",
    }


def test_python_values_and_their_text_give_the_same_view():
    values = {
        "relations": ["is_a", "binds, weakly"],
        "size": (800, 600),
        "depth": 3,
        "center": (0.25, 0.125),
        "legend": False,
        "line_color": "#ABC",
        "relation_colors": {"is_a": "#102030"},
        "together": [["A:1", "b, c"], ["A:2"]],
        "focus_via": ["A:1", "A:2"],
    }
    view = with_options(View(), values)
    assert (view.relations, view.style.line_color) == (("is_a", "binds, weakly"), "#aabbcc")
    assert changed_options(view).keys() == values.keys()
    assert with_options(View(), changed_options(view)) == view


@pytest.mark.parametrize(
    ("name", "value"),
    [("depth", -1), ("depth", 1.5), ("size", "800"), ("size", "0x5"), ("border", "nan"), ("layout", "round")],
)
def test_a_bad_value_is_refused_with_what_is_expected(name, value):
    with pytest.raises(ValueError, match=f"{name}: expected"):
        with_options(View(), {name: value})
