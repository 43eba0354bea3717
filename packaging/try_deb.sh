#!/usr/bin/env bash
# Installs the .deb into a minimal Debian with no Python, and uses it there as a planner would.
#
#     sudo packaging/try_deb.sh dist/nrgui_*.deb
#
# The screen and the hand that works it stay outside, so the root holds only what the package asks for.
# The root is build/debian-root, and a picture of the window is left in build/trial.png.
set -euo pipefail
[[ $# == 1 && -f $1 && $(id -u) == 0 ]] || { sed -n '2,7s/^# \?//p' "$0"; exit 2; }
# Its own mounts, which end with it.
[[ ${IN_OWN_MOUNTS:-} ]] || IN_OWN_MOUNTS=1 exec unshare --mount "$0" "$@"

deb=$(realpath "$1")
build=$(realpath "$(dirname "$0")/../build")
root=$build/debian-root
folder="/home/planner/Pläne für die Woche 2"
plan="$folder/Atelier été.nrplan"
export DEBIAN_FRONTEND=noninteractive LC_ALL=C.UTF-8
pictures=$build
source "$(dirname "$0")/trial.sh"

as_planner() { chroot --userspec=planner:planner "$root" env -i -C / HOME=/home/planner PATH=/usr/bin LANG=C.UTF-8 DISPLAY="$DISPLAY" "$@"; }
nrgui() { as_planner nrgui "$@"; }
nothing_runs() { ! find /proc/[0-9]*/exe -lname "$root/*" 2> /dev/null | grep -q .; }

command -v debootstrap > /dev/null || apt-get -qq install -y --no-install-recommends debootstrap
rm -rf --one-file-system "$root"
debootstrap --variant=minbase "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" > "$build/debootstrap.log"
mount -t proc proc "$root/proc"
cp "$deb" "$root/tmp/nrgui.deb"
chroot "$root" apt-get -qq install -y --no-install-recommends /tmp/nrgui.deb > "$build/apt.log" 2>&1
! compgen -G "$root/usr/bin/python*" || fail "the root has Python"
chroot "$root" useradd --create-home planner

start_screen
trap 'kill "$screen"' EXIT
as_planner mkdir "$folder"
as_planner cp /usr/lib/nrgui/_internal/nrgui/resources/examples/job-shop.nrplan "$plan"
touch "$build/before"
kernels=$root/home/planner/.cache/nrgui/kernels
time_first_solves "$plan" "$kernels"

echo "Opening, optimising, saving, printing and importing"
nrgui "$plan" &
program=$!
work_in_window "$root$folder" "$plan"
wait "$program" || fail "the window ended with status $?"
within 5 nothing_runs

echo "The self-test, of a copy in another folder"
as_planner cp -R /usr/lib/nrgui "$folder/moved"
as_planner "$folder/moved/nrgui" self-test
[[ ! -e $kernels ]] || fail "it compiled something"
within 5 nothing_runs
written=$(find "$root" -xdev -type f -newer "$build/before" -not -path "$root/home/planner/*")
[[ -z $written ]] || fail "it wrote outside the user's folders: $written"

chroot "$root" apt-get -qq purge -y nrgui >> "$build/apt.log" 2>&1
[[ ! -e $root/usr/lib/nrgui && -s $root$plan && -s $root/home/planner/.config/nrgui/nrgui.ini ]] ||
    fail "removing the package left the program, or took the plan or the settings"
echo "All passed."
