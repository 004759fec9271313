"""The status bar: the map's counts, its warnings, and progress with Cancel on long work."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QEnterEvent
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QStatusBar, QToolButton

from dagmapview.base.phrases import counted, saving, shortened
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.plain_words import notices_to_show
from dagmapview.layout.dagmap.planners.classes import TREE, class_of
from dagmapview.model.graph.dag import Dag
from dagmapview.pipeline.maps.map import Map

_PATIENCE = 200  # ms; progress on shorter work would only flicker
_PAUSE = 40  # ms; a progress bar repaints at once, and a reader reports hundreds of times a second


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._classified: tuple[Dag | None, str] = None, ""
        self.counts = QLabel(indent=4, textFormat=Qt.TextFormat.PlainText)
        self.counts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.warnings = QToolButton(autoRaise=True)
        self.warnings.setToolTip("List what was left out of the file, or guessed")
        self.activity = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(140, 12)
        self.cancel = QToolButton()
        self.cancel.setText("Cancel")
        self.cancel.setToolTip("Stop this, and keep the map as it is")
        self.addWidget(self.counts, 1)
        for widget in (self.activity, self.progress, self.cancel, self.warnings):
            self.addPermanentWidget(widget)
            widget.hide()
        self.setFixedHeight(self.cancel.sizeHint().height() + 6)  # the map must not move when one shows

        self._timer = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._timer.timeout.connect(self._show_activity)
        self.cancel.clicked.connect(session.jobs.cancel_long_work)
        session.jobs.activity_changed.connect(self._note_activity)
        session.map_changed.connect(self._show_counts)

    def enterEvent(self, event: QEnterEvent) -> None:
        """Only a tooltip tells the graph's class, and finding it would hold up the first picture."""
        if (map_ := self._session.map) and (dag := map_.dag) is not self._classified[0]:
            self._session.jobs.run("class", lambda: (dag, class_of(dag)), self._note_class)

    def _show_counts(self) -> None:
        if (map_ := self._session.map) is None:
            return
        dag, kind = self._classified
        kind, notices = kind * (dag is map_.dag), notices_to_show(map_)
        self.counts.setText(" · ".join(_facts(map_)))
        self.counts.setToolTip(kind and f"This graph is a {kind}" + " DAG" * (kind != TREE))
        self.warnings.setText(f"⚠ {counted(len(notices), 'warning')}")
        self.warnings.setVisible(bool(notices))

    def _note_class(self, result: tuple[Dag, str]) -> None:
        self._classified = result
        self._show_counts()

    def _note_activity(self) -> None:
        if self._session.jobs.activity is None:
            self._timer.stop()
            self._show_activity()
        elif not self._timer.isActive():
            self._timer.start(_PATIENCE if self.cancel.isHidden() else _PAUSE)

    def _show_activity(self) -> None:
        activity = self._session.jobs.activity
        for widget in (self.activity, self.progress, self.cancel):
            widget.setVisible(activity is not None)
        if activity:
            message, fraction = activity
            self.activity.setText(shortened(message, 70))
            self.progress.setMaximum(0 if fraction is None else 100)
            self.progress.setValue(round(100 * (fraction or 0)))


def _facts(map_: Map) -> list[str]:
    if map_.view.network.hides_map:
        return [f"Close the network to return to the map of {map_.hierarchy.title}"]
    saved = saving(map_.region_count, map_.tree_region_count)
    roots = map_.dag.child_count(map_.dag.added_root)
    genes = int(map_.dag.in_use[map_.hierarchy.genes].sum())
    facts = [
        counted(map_.dag.term_count - genes, "term") + f" and {counted(genes, 'gene')}" * bool(genes),
        counted(map_.region_count, "region") + f" ({saved})" * bool(saved),
    ]
    if map_.is_draft and not map_.view.shows_findings:
        facts.insert(0, "Draft: the values are final, but not the places")
    if groups := len(map_.view.copies.together):
        facts.append(f"{counted(groups, 'group')} drawn without copies")
    if map_.view.arrangement.template and map_.layout.template:
        facts.append(f"arranged like {Path(map_.view.arrangement.template).name}")
    if roots > 1:
        facts.append(counted(roots, "root"))
    if obsolete := int(map_.hierarchy.obsolete.sum()):
        facts.append(f"{counted(obsolete, 'obsolete term')} not drawn")
    if map_.places.hits:
        lit, found = int(map_.places.hits.on_map.sum()), len(map_.places.hits.terms)
        facts.append(f"{counted(lit, 'term')} lit" + f", {found - lit:,} more not on the map" * (found > lit))
    return facts
