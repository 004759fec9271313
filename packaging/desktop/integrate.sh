#!/bin/sh
# Gives this folder's DAGmap View a menu entry and its file types, for this user. --remove undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/dagmapview.desktop
icon=$data/icons/hicolor/scalable/apps/dagmapview.svg
types=$data/mime/packages/dagmapview.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$types"
else
    mkdir -p "$(dirname "$entry")" "$(dirname "$icon")" "$(dirname "$types")"
    cp "$here/dagmapview.svg" "$icon"
    cp "$here/dagmapview.xml" "$types"
    # A desktop entry escapes twice: once within quotes, and once as a value.
    program=$(printf '%s' "$here/dagmapview" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/dagmapview.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
fi
if command -v update-mime-database >/dev/null && [ -d "$data/mime/packages" ]; then
    update-mime-database "$data/mime"
fi
if command -v update-desktop-database >/dev/null && [ -d "$data/applications" ]; then
    update-desktop-database "$data/applications"
fi
