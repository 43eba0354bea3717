#!/usr/bin/env bash
# Builds the Windows installer under Wine, installs it there, and uses it as a planner would.
#
#     sudo packaging/try_wine.sh                  the whole trial
#     sudo packaging/try_wine.sh test [OPTIONS]   the test suite instead, with these options for pytest
#
# It needs Debian 12 and micromamba. Pictures of the screen are left in build/wine.
set -euo pipefail
[[ ${1:-test} == test && $(id -u) == 0 ]] || { sed -n '2,7s/^# \?//p' "$0"; exit 2; }
here=$(realpath "$(dirname "$0")")
PYTHONPATH=$here python3 -c 'import dev; dev.set_up()'
source "$here/trial.sh"
source "$here/wine/set_up.sh"

pictures=$WINEPREFIX
installer=$WINEPREFIX/nrgui-setup.exe
home=$WINEPREFIX/drive_c/users/$USER
program=$home/AppData/Local/Programs/nrgui
shortcut=$home/AppData/Roaming/Microsoft/Windows/Start\ Menu/Programs/nrgui.lnk
folder=$WINEPREFIX/drive_c/Pläne\ für\ die\ Woche\ 2
plan='C:\Pläne für die Woche 2\Atelier été.nrplan'
state=$home/AppData/Local/nrgui
settings=$home/AppData/Roaming/nrgui/nrgui.ini
installed='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\nrgui'

# Wine 8 gives a Windows program no standard streams but pipes.
windows() { : | wine "$@" 2>&1 | cat; }
nrgui() { WINEPATH='' windows "$program/nrgui.exe" "$@"; }
open_like_explorer() { WINEPATH='' wine start /unix "$1" > /dev/null 2>&1; }
has_key() { windows reg query "$1" > /dev/null; }
lacks_key() { ! has_key "$1"; }
nothing_runs() { ! windows tasklist | grep -qi nrgui; }

start_screen
trap 'wineserver --kill || true; kill "$screen"' EXIT
set_up_wine
wineserver --persistent
wine wineboot > /dev/null 2>&1 # or Wine's own services would hold the first pipe open
cd "$copy"
if [[ $# != 0 ]]; then
    windows "$python" -m nrgui prepare
    windows "$python" -m pytest "${@:2}"
    exit
fi

echo "Freezing, and building the installer"
NUMBA_CACHE_DIR='C:\kernels' windows "$python" packaging/build.py --frozen-only
QT_QPA_PLATFORM=offscreen PYTHONPATH=$here "$checkout/.venv/bin/python" -c \
    'import sys, pathlib, windows_installer; windows_installer.compile_installer(*map(pathlib.Path, sys.argv[1:]))' \
    "$copy/build/frozen/nrgui" "$installer" "$WINEPREFIX"
echo "The installer has $(($(stat --format %s "$installer") / 1000000)) MB"

echo "Installing, by its pages"
cd /
rm -rf "$program" "$state" "$settings" "$folder"
windows reg delete "$installed" /f > /dev/null || true # of a trial that failed
open_like_explorer "$installer"
press_in 'nrgui Setup' Return
within 300 has_key "$installed"
press_in 'nrgui Setup' Return # Finish, which starts the program
press_in '^nrgui$' ctrl+q
within 20 nothing_runs
mkdir "$folder"
cp "$program/_internal/nrgui/resources/examples/job-shop.nrplan" "$folder/Atelier été.nrplan"
time_first_solves "$plan" "$state/Cache/kernels"

echo "A double click on a plan; optimising, saving, printing and importing"
# Windows looks for a file type among the user's own too, and Wine only among the computer's.
for key in .nrplan nrgui.plan; do windows reg copy "HKCU\\Software\\Classes\\$key" "HKCR\\$key" /s /f > /dev/null; done
open_like_explorer "$folder/Atelier été.nrplan"
work_in_window "$folder" "$plan"
within 20 nothing_runs

echo "The shortcut, and an upgrade, which must wait until the program is closed"
touch "$program/_internal/of the old version"
open_like_explorer "$shortcut"
within 90 is_shown '^nrgui$'
! windows "$installer" /S || fail "the upgrade went ahead while the program ran"
[[ -e $program/nrgui.exe && -e $program/nrguiw.exe ]] || fail "the upgrade that was refused took a part of the program"
press_in '^nrgui$' ctrl+q
within 20 nothing_runs
windows "$installer" /S
[[ ! -e "$program/_internal/of the old version" && -s $settings ]] || fail "the upgrade left old files, or took the settings"
nrgui self-test
[[ ! -e $state/errors.log ]] || fail "there are errors in $state/errors.log"

echo "A damaged program must say so"
for library in PySide6/Qt6Widgets.dll numpy/_core; do
    rm -r "$program/_internal/$library" "$state/errors.log" -f
    open_like_explorer "$shortcut"
    press_in '^nrgui$' Return
    within 20 nothing_runs
    grep -q '^[A-Za-z]*Error: ' "$state/errors.log" || fail "errors.log says nothing of $library"
done

echo "Removing"
windows "$program/uninstall.exe" /S
within 120 test ! -e "$program"
within 20 lacks_key "$installed"
lacks_key 'HKCU\Software\Classes\.nrplan' && [[ ! -e $shortcut ]] || fail "the file type or the shortcut is left"
[[ -s "$folder/Atelier été.nrplan" && -s $settings ]] || fail "removing it took the plan or the settings"
echo "All passed."
