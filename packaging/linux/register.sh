#!/bin/sh
# Put PALS in this user's application menu and open .pals files with it. `register.sh --remove` undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/pals.desktop
type=$data/mime/packages/pals.xml
icon=$data/icons/hicolor/scalable/apps/pals.svg

mkdir -p "${entry%/*}" "${type%/*}" "${icon%/*}"
rm -f "$entry" "$type" "$icon"
if [ "${1:-}" = --remove ]; then
    echo "PALS is no longer in the application menu."
else
    { grep -v '^Exec=' "$here/pals.desktop"; printf 'Exec="%s/pals" %%f\n' "$here"; } > "$entry"
    cp "$here/pals.xml" "$type"
    cp "$here/_internal/pals_gui/resources/icons/pals.svg" "$icon"
    echo "PALS is in the application menu. Run this again if you move $here."
fi
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
