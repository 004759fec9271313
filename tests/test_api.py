import pytest

import dagmapview
from tests.support import CELL, statements


def test_a_picture_shows_itself_in_jupyter(qapp):
    assert (
        dagmapview.draw(dagmapview.load(str(CELL)), root="T:2", depth=2)._repr_png_().startswith(b"\x89PNG")
    )


def test_what_is_left_out_is_a_warning(write):
    with pytest.warns(dagmapview.InputWarning, match="line 3: X:2"):
        dagmapview.load(write("[Term]\nid: X:1\nis_a: X:2\n"))
    with pytest.warns(dagmapview.InputWarning, match="set aside"):
        dagmapview.draw(write("a pp a\n"))


def test_mistakes_raise_what_python_programmers_expect(tmp_path):
    with pytest.raises(TypeError, match="no view option 'colour'"):
        dagmapview.draw(CELL, colour="red")
    with pytest.raises(ValueError, match="must end in"):
        dagmapview.draw(CELL).save(tmp_path / "x.bmp")
    with pytest.raises(dagmapview.InputError, match="--focus T:9 is not on the map"):
        dagmapview.draw(CELL, root="T:2", focus="T:9")


def test_the_bundled_go_is_dated_and_credited():
    bundled = dagmapview.load()
    assert repr(bundled) == "<Gene Ontology: 40,939 terms>"
    assert "2024-09-08" in bundled.credit
    assert "CC BY 4.0" in bundled.credit


def test_the_bundled_go_is_the_release(go):
    bundled = dagmapview.load()
    for part in ("ids", "names", "namespaces", "alt_ids", "replaced_by", "consider", "release"):
        assert getattr(bundled, part) == getattr(go, part)
    assert bundled.subsets == {name: terms for name, terms in go.subsets.items() if "goslim_" in name}
    assert (bundled.obsolete == go.obsolete).all()
    assert statements(bundled) == statements(go)
    assert bundled.descriptions.of(0).definition == go.descriptions.of(0).definition
