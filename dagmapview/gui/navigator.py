"""The moves that a user can make on the map, as changes to the session."""

import numpy as np

from dagmapview.gui.session import Session, focus_settings, select_settings
from dagmapview.model.dag import TermPath


class Navigator:
    def __init__(self, session: Session) -> None:
        self._session = session

    def select(self, path: TermPath, reveal: bool = False) -> None:
        if map_ := self._session.map:
            self._session.change(reveal=reveal, **select_settings(map_.dag, path))

    def select_term(self, term: int) -> None:
        """Take the copy nearest to the present selection, or failing that, to the focus."""
        if map_ := self._session.map:
            near = map_.dag.ids((map_.selection or map_.focus).path)
            self._session.change(reveal=True, select=map_.hierarchy.ids[term], select_via=near)

    def select_hit(self, term: int) -> None:
        """Take the largest copy, inside the focus if there is one there."""
        if map_ := self._session.map:
            self._session.change(reveal=True, select=map_.hierarchy.ids[term], select_via=())

    def select_parent(self) -> None:
        if (map_ := self._session.map) and map_.selection and len(map_.dag.ids(map_.selection.path)) > 1:
            self.select(map_.selection.path[:-1], reveal=True)

    def select_child(self) -> None:
        if map_ := self._session.map:
            place = map_.selection or map_.focus
            if edges := map_.dag.child_edges(place.term):
                largest = edges[np.argmax(map_.weights.share[edges.start : edges.stop])]
                self.select((*place.path, int(map_.dag.child[largest])), reveal=True)

    def step_copy(self, step: int) -> None:
        if (map_ := self._session.map) and (place := map_.selection):
            self.select(place.copies.path((place.number + step) % place.copies.count), reveal=True)

    def clear(self) -> None:
        """The search first, then the selection."""
        if self._session.view.search:
            self._session.change(search="")
        else:
            self._session.change(select=None, select_via=())

    def focus(self, path: TermPath) -> None:
        if map_ := self._session.map:
            self._session.change(remember=True, **focus_settings(map_.dag, path))

    def focus_selection(self) -> None:
        if (map_ := self._session.map) and map_.selection:
            self.focus(map_.selection.path)

    def go_up(self) -> None:
        if map_ := self._session.map:
            self.focus(map_.focus.path[:-1])

    def go_home(self) -> None:
        self._set_root(None)

    def make_selection_root(self) -> None:
        if (map_ := self._session.map) and map_.selection:
            self._set_root(map_.hierarchy.ids[map_.selection.term])

    def _set_root(self, root: str | None) -> None:
        if map_ := self._session.map:
            self._session.change(remember=True, root=root, **focus_settings(map_.dag, ()))
