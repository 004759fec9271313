"""Helpers that fill menus."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

Entry = QAction | QMenu | None  # None is a separator


def fill(menu: QMenu, entries: Iterable[Entry]) -> QMenu:
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu


def one_of(
    menu: QMenu, captions: Mapping[Any, str], current: Callable[[], Any], pick: Callable[[Any], None]
) -> QMenu:
    """Make a menu choose one of several values."""
    group = QActionGroup(menu)
    group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
    actions = {}
    for value, caption in captions.items():
        action = actions[value] = menu.addAction(caption, partial(pick, value))
        action.setCheckable(True)
        group.addAction(action)

    def tick() -> None:
        """A saved view can have a value that is not offered."""
        for value, action in actions.items():
            action.setChecked(value == current())

    menu.aboutToShow.connect(tick)
    return menu
