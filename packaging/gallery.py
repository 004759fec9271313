"""Makes the README's pictures, from the bundled GO and the example: python packaging/gallery.py"""

import tempfile
import warnings
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QTimer

import dagmapview
from dagmapview.gui.app import start_application
from dagmapview.gui.state.settings import Settings
from dagmapview.gui.widgets.theme import apply_theme
from dagmapview.gui.window import MainWindow
from dagmapview.model.view.choices import EXAMPLE, REAL_EXAMPLE

GALLERY = Path(__file__).parents[1] / "docs/gallery"
FIGURES: dict[str, tuple[str | None, dict[str, Any]]] = {
    "voronoi": (EXAMPLE, {"layout": "voronoi", "root": "immune response"}),
    "ancestors": (None, {"select": "mitochondrial translation", "panel": "ancestors"}),
    "network": (
        EXAMPLE,
        {"source": "selected", "select": "response to stress", "top": 18, "panel": "network"},
    ),
}


def main() -> None:
    _ = start_application()
    warnings.simplefilter("ignore", dagmapview.InputWarning)
    for name, (file, options) in FIGURES.items():
        dagmapview.draw(file or dagmapview.load(), size=(900, 700), **options).save(GALLERY / f"{name}.png")
    dagmapview.findings(REAL_EXAMPLE, size=(1400, 800)).save(GALLERY / "findings.png")
    photograph_window()


def photograph_window() -> None:
    apply_theme("light")
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(Settings(f"{folder}/settings.ini"))
        window.resize(1600, 940)
        window.show()
        window.session.open(None, {"select": "signal transduction"})
        loop = QEventLoop()
        while window.session.jobs.is_busy():
            QTimer.singleShot(200, loop.quit)
            loop.exec()  # QTest.qWait would hold the GIL, and starve the workers
        window.grab().save(str(GALLERY / "window.png"))
        window.close()


if __name__ == "__main__":
    main()
