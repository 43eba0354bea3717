# What try_deb.sh and try_wine.sh share: a screen, and a planner's hand at the window.
# They define `nrgui`, which runs the installed command line, and `pictures`, a folder for what the screen showed.

fail() {
    [[ ${screen:-} ]] && import -window root "$pictures/failed.png"
    echo "FAILED: $*" >&2
    exit 1
}
within() { for _ in $(seq "$1"); do "${@:2}" && return; sleep 1; done; fail "${*:2}"; }
# A search fails if any window closes meanwhile, so it gets a second try.
find_window() { for _ in 1 2; do xdotool search --onlyvisible --name "$@" > /dev/null 2>&1 && return; done; false; }
is_shown() { find_window "$1"; }
is_gone() { ! is_shown "$1"; }
value_of() { nrgui check "$1" --json | grep -o '"objective": [0-9]*' | cut -d ' ' -f 2; }

start_screen() {
    command -v Xvfb xdotool openbox import pdftotext | wc -l | grep -qx 5 ||
        apt-get -qq install -y --no-install-recommends xvfb xdotool openbox imagemagick poppler-utils
    exec 3< <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 2> /dev/null)
    screen=$!
    read -r number <&3
    export DISPLAY=:$number
    openbox > /dev/null 2>&1 &
}

# Waits for the window with this title, and then presses keys in it.
press_in() {
    within 90 is_shown "$1"
    sleep 2
    find_window "$1" windowactivate --sync sleep 1 || fail "$1 has closed"
    xdotool key --delay 300 "${@:2}"
}

# Gives a file dialog a name in the folder that it shows.
choose_in() {
    press_in "$1" ctrl+a
    xdotool type "$2"
    xdotool key Return
    within 20 is_gone "$1"
}

# The first solve of a new user may take twice as long as the second, and must compile nothing.
time_first_solves() {
    local plan=$1 cache=$2 times=() began
    for _ in first second; do
        began=$(date +%s%3N)
        nrgui solve "$plan" > /dev/null
        times+=($(($(date +%s%3N) - began)))
    done
    echo "The first solve took ${times[0]} ms, and the second ${times[1]} ms"
    ((times[0] <= 2 * times[1])) || fail "the first solve is slow"
    [[ ! -e $cache ]] || fail "it compiled something"
}

# For a window that is opening the job shop. `folder` holds it, and `plan` is its name for nrgui.
work_in_window() {
    local folder=$1 plan=$2 before
    before=$(value_of "$plan")
    printf 'Job,Duration,Due\nGröße 1,2,5\nGröße 2,3,4\n' > "$folder/orders.csv"
    press_in 'Job shop' F5 sleep 2 key alt+p # the second key answers a question about the past, if there is one
    sleep 20
    import -window root "$pictures/trial.png"
    press_in 'Job shop' ctrl+Return ctrl+s
    sleep 2
    (($(value_of "$plan") < before)) || fail "no better schedule was saved"

    press_in 'Job shop' ctrl+p
    press_in '^Print$' alt+s
    choose_in 'Save as PDF' week.pdf
    within 20 test -s "$folder/week.pdf"
    pdftotext "$folder/week.pdf" "$pictures/trial.txt"
    grep -q 'Job shop' "$pictures/trial.txt" || fail "the PDF lacks the plan"

    press_in 'Job shop' ctrl+n ctrl+i
    choose_in 'Choose one or more tables' orders.csv
    press_in '^Import' Return
    within 20 is_gone '^Import'
    press_in nrgui ctrl+s
    choose_in 'Save the plan' imported.nrplan
    within 20 grep -qs 'Größe 2' "$folder/imported.nrplan"
    press_in nrgui ctrl+q
    within 20 is_gone nrgui
}
