"""The Quality panel: the errors of the areas, the aspect ratios, and the displacement from a template."""

from typing import Any

from PySide6.QtWidgets import QFrame, QTextBrowser

from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.fields import RefreshedWhenShown
from dagmapview.gui.widgets.markup import escaped
from dagmapview.pipeline.outputs.quality import quality_of
from dagmapview.pipeline.outputs.quality_text import quality_tables


class QualityPanel(RefreshedWhenShown, QTextBrowser):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setPlaceholderText("Measuring…")
        self._session = session
        self._shown: object = None
        self.setAccessibleName("Quality")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAcceptDrops(False)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._measure)
        session.map_changed.connect(self._refresh)
        session.jobs.cancelled.connect(self._note_cancel)

    def _refresh(self) -> None:
        if (map_ := self._session.map) and self.isVisible() and self._shown != (map_.layout, map_.template):
            self._shown = map_.layout, map_.template
            self._measure()

    def _measure(self) -> None:
        if map_ := self._session.map:
            self.clear()
            self._session.jobs.run("quality", lambda: quality_of(map_), self._receive)

    def _note_cancel(self) -> None:
        if self.document().isEmpty() and not self._session.jobs.is_busy("quality"):
            self.setHtml('Cancelled. <a href="again:">Measure again</a>')

    def _receive(self, facts: dict[str, Any]) -> None:
        rows: list[str] = []
        for (title, *headings), *lines in quality_tables(facts):
            rows.append(
                _row(f"<b>{escaped(title)}</b>", [f"<i>{each}</i>" for each in headings], 10 * bool(rows))
            )
            rows += [_row(escaped(caption), values) for caption, *values in lines]
        note = "" if "displacement" in facts else "View ▸ Arrangement ▸ Arrange Like… adds the displacement."
        self.setHtml(f'<table width="100%" cellspacing="0">{"".join(rows)}</table><p>{note}</p>')


def _row(caption: str, values: list[str], gap: int = 0) -> str:
    style = f"padding: {gap + 1}px 2px 1px 4px"
    cells = "".join(
        f'<td align="right" valign="bottom" style="{style}; white-space: pre">{each}</td>' for each in values
    )
    return f'<tr><td colspan="{4 - len(values)}" valign="bottom" style="{style}">{caption}</td>{cells}</tr>'
