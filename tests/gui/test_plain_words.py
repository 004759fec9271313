import ast
import re
from pathlib import Path

import pytest

import dagmapview
from dagmapview.base.folders import resource
from dagmapview.gui.widgets.plain_words import in_plain_words
from tests.support import CELL, GENES, SERIES


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("no term passes --hide and --filter, so", "no term passes “Hide” and “Filter”, so"),
        ("if not, add --decimal comma", "if not, set “Decimals” to comma"),
        ("for genes, add --annotations.", "for genes, add annotations (Data ▸ Add Annotations)."),
        ("it is missing; run: dagmapview download gaf fly", "it is missing"),
        (f"{resource('human.gaf.xz')}: damaged", "the bundled human.gaf.xz: damaged"),
        ("a--b.csv and --data.csv stay", "a--b.csv and --data.csv stay"),
    ],
)
def test_a_message_gets_the_words_of_the_window(message, plain):
    assert in_plain_words(message) == plain


def test_no_text_that_can_reach_the_window_keeps_a_flag():
    package = Path(dagmapview.__file__).parent
    files = [
        file
        for name in ("pipeline", "readers", "analysis", "model")
        for file in (package / name).rglob("*.py")
    ]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and " --" in str(node.value)]
    assert len(texts) > 50
    assert not [text for text in texts if re.search(r"\s--[a-z]", in_plain_words(str(text)))]


def test_the_example_has_no_warnings(user):
    user.choose("Open Example")
    assert user.session.map.study and not user.window.status.warnings.isVisible()


def test_a_genes_details_have_its_whole_row(user):
    user.open(CELL, annotations=GENES, data=SERIES, color="t1", select="DEF")
    table, text = user.session.map.data.table.table, user.window.docks.details.toPlainText()
    row = table.body.columns[0].index("DEF")
    for name, cells in zip(table.names, table.body.columns, strict=True):
        assert re.search(rf"{name}\s+{re.escape(cells[row])}", text)
    assert "padj" in table.names


def test_a_child_is_not_said_to_contain(user, write):
    user.open(write("A\tx\nA\ty\nB\tz\n", "paths.txt"), format="paths", select="A")
    assert "Children" in (text := user.window.docks.details.toPlainText()) and "contains" not in text
