"""Takes the README's screenshot, of the bundled GO: python packaging/screenshot.py"""

import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from dagmapview.gui.app import start_application
from dagmapview.gui.settings import Settings
from dagmapview.gui.theme import apply_theme
from dagmapview.gui.window import MainWindow


def main() -> None:
    _ = start_application()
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
        window.grab().save(str(Path(__file__).parents[1] / "docs/window.png"))
        window.close()


if __name__ == "__main__":
    main()
