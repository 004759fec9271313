"""The views that the user has gone through since a file was opened, for Undo and Redo."""

from typing import NamedTuple

from dagmapview.gui.state.setting_names import name_of_change
from dagmapview.model.view import View
from dagmapview.model.view.choices import ALL_ROUNDS
from dagmapview.model.view.parts import PlaceSettings

_GRADUAL = ("Zoom", "Search", "Sample", "Threshold", "Line Width", "Font Size")  # a run of these is one step


class _Step(NamedTuple):
    view: View
    name: str  # of the change that led to it


class History:
    def __init__(self, first: View, is_saved: bool = True) -> None:
        self._steps = [_Step(_bare(first), "")]
        self._at = self._shown_at = 0
        self._may_merge = False
        self._saved = _work_in(first) if is_saved else None

    @property
    def undo_name(self) -> str:
        """Empty if there is nothing to undo."""
        return self._steps[self._at].name

    @property
    def redo_name(self) -> str:
        return "".join(step.name for step in self._steps[self._at + 1 : self._at + 2])

    @property
    def is_unsaved(self) -> bool:
        return _work_in(self._steps[self._at].view) != self._saved

    def mark_saved(self, view: View) -> None:
        self._saved = _work_in(view)

    def record(self, view: View, is_shown: bool = True) -> None:
        view, last = _bare(view), self._steps[self._at]
        if view != last.view:
            name = name_of_change(last.view, view)
            merges = self._may_merge and name == last.name and name in _GRADUAL
            self._steps[self._at + (not merges) :] = [_Step(view, name)]
            self._at, self._may_merge = len(self._steps) - 1, True
        self._shown_at = self._at if is_shown else min(self._shown_at, self._at)

    def amend(self, view: View) -> None:
        """The present step has led to this view. It is no step if that is the one before."""
        self._steps[self._at] = self._steps[self._at]._replace(view=_bare(view))
        if self._at and self._steps[self._at].view == self._steps[self._at - 1].view:
            del self._steps[self._at]
            self._at -= 1
        self._shown_at = self._at

    def move(self, steps: int) -> View | None:
        if not 0 <= self._at + steps < len(self._steps):
            return None
        self._at, self._may_merge = self._at + steps, False
        return self._steps[self._at].view

    def stay(self) -> None:
        """A move has failed."""
        self._at = self._shown_at


def _bare(view: View) -> View:
    """Without what the window sets by itself."""
    return view.changed(readings=(), rounds=ALL_ROUNDS, postpones_merging=False)


def _work_in(view: View) -> View:
    """Looking around is no work that could be lost."""
    place = PlaceSettings(root=view.place.root)
    return _bare(view).changed(place, search="", unfold=(), theme=None, genes_of=None)
