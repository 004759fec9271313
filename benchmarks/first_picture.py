"""Opens the window as the command does, and leaves as soon as it shows a map or findings."""

import argparse
import os
import sys

from dagmapview.cli import main
from dagmapview.cli.commands import COMMANDS


def open_and_leave(arguments: argparse.Namespace) -> int:
    """The import is here, since the command sets the garbage collector before its own."""
    from dagmapview.gui.findings import figure_view
    from dagmapview.gui.map.scene import MapScene

    def leave_if_drawn(view: figure_view.FigureView) -> None:
        if view.figure:
            os._exit(0)

    if "--findings" in sys.argv:
        figure_view.FigureView.update = leave_if_drawn  # type: ignore[assignment,method-assign]
    else:
        MapScene.present = lambda *_: os._exit(0)  # type: ignore[method-assign]
    return open_window(arguments)


if __name__ == "__main__":
    open_window, COMMANDS["window"] = COMMANDS["window"], open_and_leave
    sys.exit(main())
