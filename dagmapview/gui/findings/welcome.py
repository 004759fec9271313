"""The bar that greets a first start, until a table or another file is opened."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up, plain_label, tool_button
from dagmapview.model.view.choices import REAL_EXAMPLE


class Welcome(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.example = QPushButton("See an Example")
        self.example.setToolTip("A real experiment: macrophages with and without interferon gamma")
        self.example.clicked.connect(lambda: session.open(REAL_EXAMPLE))
        text = plain_label(
            "Drop your table of genes on this window, and see what happened in your experiment."
        )
        lined_up(
            QHBoxLayout(self),
            text,
            self.example,
            tool_button("×", "Close this bar", self.hide),
            margins=(8, 4, 4, 4),
        )
        self.hide()

        def follow() -> None:
            if (map_ := session.map) and (map_.study or map_.data.table or not map_.subject.file.is_bundled):
                self.hide()

        session.map_changed.connect(follow)
