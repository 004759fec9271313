"""The Warnings panel: everything that was left out of the file, or guessed."""

from PySide6.QtWidgets import QFrame, QPlainTextEdit

from dagmapview.base.phrases import one_line, shortened
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.fields import RefreshedWhenShown
from dagmapview.gui.widgets.plain_words import in_plain_words, notices_to_show

_MOST_CASES = 5000


class WarningsPanel(RefreshedWhenShown, QPlainTextEdit):
    def __init__(self, session: Session) -> None:
        super().__init__(readOnly=True, placeholderText="Nothing was left out of these files.")
        self._session = session
        self._shown: object = None
        self.setAccessibleName("Warnings")
        self.setToolTip("What was left out of the files, or guessed")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAcceptDrops(False)
        session.map_changed.connect(self._refresh)

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or not self.isVisible() or self._shown == map_.notices:
            return
        self._shown = map_.notices
        lines = []
        for notice in sorted(notices_to_show(map_), key=lambda each: len(each.cases) > 10):  # long ones last
            lines.append(
                "⚠ " + in_plain_words(one_line(notice.summary.removeprefix(f"{map_.hierarchy.source}: ")))
            )
            lines += [f"    {shortened(one_line(case), 300)}" for case in notice.cases[:_MOST_CASES]]
            if len(notice.cases) > _MOST_CASES:
                lines.append(f"    and {len(notice.cases) - _MOST_CASES:,} more")
            lines.append("")
        self.setPlainText("\n".join(lines))
