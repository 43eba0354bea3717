# Makes a Windows to try things on, in build/wine. It is for trials: publish nothing that is built there.
# Source it, and `wine "$python"` runs in a copy of the checkout. Its Python is conda-forge's.

checkout=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
export WINEPREFIX=$checkout/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe=;ucrtbase,mscms=n,b'
export USER='Büro 2' LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive
copy=$WINEPREFIX/drive_c/nrgui
python=$copy/.venv/python.exe
system=$WINEPREFIX/drive_c/windows/system32
export WINEPATH='C:\nrgui\.venv\Library\bin'

install_wine() {
    command -v micromamba > /dev/null || fail "it needs micromamba, to fetch a Python for Windows"
    local packages=(wine wine64 wine32:i386 gcc-mingw-w64-x86-64-win32 fonts-liberation nsis poppler-utils)
    dpkg --status "${packages[@]}" > /dev/null 2>&1 && return
    dpkg --add-architecture i386 # the installer itself is a 32-bit program
    apt-get -qq update
    apt-get -qq install -y --no-install-recommends "${packages[@]}"
}

install_python() {
    micromamba create --yes --quiet --prefix "$copy/.venv" --channel conda-forge --platform win-64 python=3.11
    rm -rf "$copy"/.venv/{bin,lib,conda-meta} "$copy"/.venv/api-ms-win-*
    mv "$copy/.venv/ucrtbase.dll" "$system" # NumPy needs more of it than Wine 8 has
    local packages=$copy/.venv/Lib/site-packages pip=("$checkout/.venv/bin/python" -m pip --quiet --disable-pip-version-check)
    "${pip[@]}" wheel --no-deps --wheel-dir "$WINEPREFIX" "$checkout"
    # pip judges markers by this system, and so misses what only Windows needs.
    "${pip[@]}" install --target "$packages" --platform win_amd64 --python-version 3.11 --only-binary :all: --no-compile \
        --constraint "$checkout/packaging/constraints.txt" "$(echo "$WINEPREFIX"/nrgui-*.whl)[dev]" pefile pywin32-ctypes colorama
    rm -rf "$packages"/{nrgui,solvers}
    echo 'C:\nrgui' > "$packages/nrgui.pth"
}

# Qt links to functions that Wine 8 lacks, and does without them if they return 0.
stand_in_for() {
    find "$copy/.venv/Lib/site-packages/PySide6" \( -name 'Qt6Core.dll' -o -name 'Qt6Gui.dll' -o -name qwindows.dll \) \
        -exec x86_64-w64-mingw32-objdump --private-headers {} + |
        awk -v name="$1" '/DLL Name:/ { is_ours = tolower($3) == name } !NF { is_ours = 0 }
            is_ours && $2 ~ /^[0-9]+$/ { print "__declspec(dllexport) long long " $3 "(void) { return 0; }" }' |
        sort -u | x86_64-w64-mingw32-gcc -shared -x c - -o "$system/$1"
}

# Rust, in which calamine is written, gets its random numbers from a library that Wine 8 lacks.
stand_in_for_random_numbers() {
    echo 'char SystemFunction036(void *, unsigned);
        __declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }' |
        x86_64-w64-mingw32-gcc -shared -x c - -ladvapi32 -o "$system/bcryptprimitives.dll"
}

set_up_wine() {
    install_wine
    local recipe
    recipe=$(cat "$checkout"/{pyproject.toml,packaging/constraints.txt} | sha256sum)
    if [[ $(cat "$WINEPREFIX/installed.txt" 2> /dev/null) != "$recipe" ]]; then
        rm -rf "$WINEPREFIX"
        mkdir -p "$WINEPREFIX"
        wine winecfg -v win10 > /dev/null 2>&1
        wineserver --wait
        cp /usr/share/fonts/truetype/liberation/LiberationSans-* "$system/../Fonts" # for the tests, which draw offscreen
        install_python
        stand_in_for icuuc.dll
        stand_in_for mscms.dll
        stand_in_for_random_numbers
        echo "$recipe" > "$WINEPREFIX/installed.txt"
    fi
    find "$copy" -mindepth 1 -maxdepth 1 -not -name .venv -exec rm -rf {} +
    git -C "$checkout" ls-files -z --cached --others --exclude-standard | tar -C "$checkout" --null -T - -c | tar -C "$copy" -x
}
