"""What is kept between runs, in an INI file in the user's configuration folder."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from dagmapview.model.view import View
from dagmapview.model.view.options import OPTIONS, changed_options, with_options
from dagmapview.model.view.parts import Style

FORMAT_VERSION = 1
THEMES = ("system", "light", "dark")
_MOST_RECENT = 10


class Settings:
    def __init__(self, path: str | None = None) -> None:
        ini = QSettings.Format.IniFormat
        self._store = (
            QSettings(path, ini)
            if path
            else QSettings(ini, QSettings.Scope.UserScope, "dagmapview", "settings")
        )

    def beside(self, name: str) -> Path:
        """For what is kept in a file of its own."""
        return Path(self._store.fileName()).with_name(name)

    def style(self) -> Style:
        """A value that cannot be read gives way to its default, and the others still count."""
        view = View()
        for name, option in OPTIONS.items():
            if option.part == "style":
                with suppress(ValueError):
                    view = with_options(view, {name: self._store.value(f"style/{name}")})
        return view.style

    def keep_style(self, style: Style, names: Iterable[str]) -> None:
        """Only the named settings: what was given on the command line holds for one run."""
        changed = changed_options(View(style=style))
        for name in names:
            if name in changed:
                self._set(f"style/{name}", changed[name])
            else:
                self._store.remove(f"style/{name}")

    def theme(self) -> str:
        theme = str(self._store.value("window/theme"))
        return theme if theme in THEMES else THEMES[0]

    def keep_theme(self, theme: str) -> None:
        self._set("window/theme", theme)

    def recent_files(self) -> list[str]:
        stored = self._store.value("files/recent")  # a list of one comes back as a string
        paths = stored if isinstance(stored, list) else [stored]
        return [path for path in paths if isinstance(path, str) and path]

    def keep_recent(self, path: str) -> None:
        self._set("files/recent", list(dict.fromkeys([path, *self.recent_files()]))[:_MOST_RECENT])

    def clear_recent(self) -> None:
        self._store.remove("files/recent")

    def window_layout(self) -> tuple[QByteArray, QByteArray]:
        """The window's geometry, and the places of its panels."""
        geometry, state = (self._store.value(f"window/{key}") for key in ("geometry", "state"))
        if isinstance(geometry, QByteArray) and isinstance(state, QByteArray):
            return geometry, state
        return QByteArray(), QByteArray()

    def keep_window_layout(self, geometry: QByteArray, state: QByteArray) -> None:
        self._set("window/geometry", geometry)
        self._set("window/state", state)
        self._store.sync()

    def _set(self, key: str, value: object) -> None:
        if not self._store.contains("version"):
            self._store.setValue("version", FORMAT_VERSION)
        self._store.setValue(key, value)
