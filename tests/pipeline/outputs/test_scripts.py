import sys

from dagmapview.model.view import View
from dagmapview.pipeline.maps.map import build_map
from dagmapview.pipeline.outputs.scripts import export_command
from tests.support import CELL, hierarchy_of


def test_on_windows_what_a_shell_acts_on_is_quoted(monkeypatch):
    map_ = build_map(hierarchy_of(CELL), View(search="a<b").changed(title='R&D"s\\'))
    monkeypatch.setattr(sys, "platform", "win32")
    assert export_command(map_).endswith(' -o map.pdf "--title=R&D""s\\\\" "--search=a<b"')
