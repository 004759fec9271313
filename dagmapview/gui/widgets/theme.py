"""Light and dark, and icons in the colour of the text."""

from functools import cache

from PySide6.QtCore import QByteArray, QEvent, Qt
from PySide6.QtGui import QColor, QIcon, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QToolTip

from dagmapview.base.folders import resource
from dagmapview.render.painting.painter import painting

_ROLE = QPalette.ColorRole
_COLORS = {  # light, dark
    (_ROLE.Window,): ("#f4f5f7", "#23262b"),
    (_ROLE.Button,): ("#f7f8fa", "#33373e"),
    (_ROLE.Base, _ROLE.ToolTipBase): ("#ffffff", "#191b1f"),
    (_ROLE.AlternateBase,): ("#f4f5f7", "#23262b"),
    (_ROLE.Text, _ROLE.WindowText, _ROLE.ButtonText, _ROLE.ToolTipText): ("#1c2128", "#e6e8eb"),
    (_ROLE.PlaceholderText,): ("#667080", "#98a1ad"),
    (_ROLE.Highlight, _ROLE.Accent): ("#0072b2", "#2b7fb8"),
    (_ROLE.HighlightedText,): ("#ffffff", "#ffffff"),
    (_ROLE.Link, _ROLE.LinkVisited): ("#00639b", "#74bdf0"),
}


def apply_theme(theme: str) -> None:
    hints = QApplication.styleHints()
    hints.setColorScheme(
        {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(theme, Qt.ColorScheme.Unknown)
    )
    # Many Linux desktops ignore that wish, so the palette is set as well.
    is_dark = theme == "dark" or (theme == "system" and hints.colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor(_COLORS[(_ROLE.Window,)][is_dark]))
    for roles, choices in _COLORS.items():
        for role in roles:
            palette.setColor(role, QColor(choices[is_dark]))
    for role in (_ROLE.Text, _ROLE.WindowText, _ROLE.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#6b727c" if is_dark else "#a3aab4"))
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)
    if is_dark:  # Fusion outlines a box in a shade of the window, which is lost on a dark one
        palette.setColor(_ROLE.Base, QColor("#565d68"))
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]


def changes_theme(event: QEvent) -> bool:
    return event.type() == QEvent.Type.PaletteChange


def icon(name: str) -> QIcon:
    groups = QPalette.ColorGroup.Active, QPalette.ColorGroup.Disabled
    return _icon_in(name, *(QApplication.palette().color(group, _ROLE.WindowText).name() for group in groups))


@cache
def _icon_in(name: str, usual: str, disabled: str) -> QIcon:
    source, result = resource(f"icons/{name}.svg").read_bytes(), QIcon()
    for mode, color in ((QIcon.Mode.Normal, usual), (QIcon.Mode.Disabled, disabled)):
        renderer = QSvgRenderer(QByteArray(source.replace(b"currentColor", color.encode())))
        for side in (20, 40, 64):
            pixmap = QPixmap(side, side)
            pixmap.fill(Qt.GlobalColor.transparent)
            with painting(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result
