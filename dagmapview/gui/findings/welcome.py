"""The bar that offers the example and the last state, until a table or another file is opened."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from dagmapview.gui.files.opener import Opener
from dagmapview.gui.files.safekeeping import Safekeeper
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up, plain_label, tool_button
from dagmapview.model.view.choices import REAL_EXAMPLE


class Welcome(QWidget):
    def __init__(self, session: Session, opener: Opener, keeper: Safekeeper) -> None:
        super().__init__()
        self.example = QPushButton("See an Example")
        self.example.setToolTip("A real experiment: macrophages with and without interferon gamma")
        self.example.clicked.connect(lambda: opener.replace(REAL_EXAMPLE))
        self.restore = QPushButton("Restore the Last State")
        self.restore.setToolTip("Go on where you were when the program last ended")
        self.restore.clicked.connect(keeper.restore)
        self.restore.clicked.connect(self.hide)
        text = plain_label(
            "Drop your table of genes on this window, and see what happened in your experiment."
        )
        lined_up(
            QHBoxLayout(self),
            text,
            self.restore,
            self.example,
            tool_button("×", "Close this bar", self.hide),
            margins=(8, 4, 4, 4),
        )
        self.restore.setVisible(keeper.can_restore)
        self.hide()

        def follow() -> None:
            if (map_ := session.map) and (map_.study or map_.data.table or not map_.subject.file.is_bundled):
                self.hide()

        session.map_changed.connect(follow)
