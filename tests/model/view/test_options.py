import ast
from dataclasses import fields, is_dataclass

import pytest

from dagmapview.model.view import PATHS, View
from dagmapview.model.view.options import OPTIONS, changed_options, with_options
from tests.support import CHECKOUT


def test_every_setting_is_an_option_with_a_flat_name_of_its_own():
    def settings_in(part):
        values = (getattr(part, field.name) for field in fields(part))
        return sum(settings_in(value) if is_dataclass(value) else 1 for value in values)

    guessed = {"overlay_sheet", "overlay_header_line", "overlay_decimal"}
    assert OPTIONS.keys() == PATHS.keys() - {"readings", "rounds", "postpones_merging", *guessed}
    assert len(PATHS) == settings_in(View())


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
    assert (view.graph.relations, view.style.line_color) == (("is_a", "binds, weakly"), "#aabbcc")
    assert changed_options(view).keys() == values.keys()
    assert with_options(View(), changed_options(view)) == view


@pytest.mark.parametrize(
    ("name", "value"),
    [("depth", -1), ("depth", 1.5), ("size", "800"), ("size", "0x5"), ("border", "nan"), ("layout", "round")],
)
def test_a_bad_value_is_refused_with_what_is_expected(name, value):
    with pytest.raises(ValueError, match=f"{name}: expected"):
        with_options(View(), {name: value})


def test_only_the_ends_of_the_pipeline_take_the_whole_view():
    takers = {
        function.name
        for path in CHECKOUT.glob("dagmapview/**/*.py")
        if not {"gui", "cli", "view"} & set(path.relative_to(CHECKOUT).parts)
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(function, ast.FunctionDef)
        and any(each.annotation and ast.unparse(each.annotation) == "View" for each in function.args.args)
    }
    of_findings = "study_of", "__init__", "study_file", "study_layers", "theme_panels"
    assert takers == {"build_map", "with_view", "request_for", "view_json", "input_files", *of_findings}
