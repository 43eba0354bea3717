"""Builds the installers for this system into dist/: `python3 packaging/build.py [--frozen-only]`.

It installs what it needs, as `dev.py` does. With --frozen-only it stops after the frozen program, which is
in build/frozen, has passed its self-test.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import dev

_LINUX_TOOLS = {"objdump": "binutils", "patchelf": "patchelf"}


def main(arguments: list[str]) -> int:
    if arguments not in ([], ["--frozen-only"]):
        sys.exit(__doc__)
    if Path(sys.prefix).resolve() != dev.ENVIRONMENT.resolve():
        dev.set_up()
        return subprocess.call([dev.PROGRAMS / "python", __file__, *arguments])
    import debian_package
    import disk_image
    import windows_installer
    from product import BUILD, DIST, PACKAGING, console_program

    try:
        if sys.platform == "linux":
            dev.install_tools(_LINUX_TOOLS)
        folders = ["--distpath", BUILD / "frozen", "--workpath", BUILD / "work"]
        freeze = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *folders]
        subprocess.check_call([*freeze, PACKAGING / "nrgui.spec"])
        self_test(console_program())
        if not arguments:
            DIST.mkdir(exist_ok=True)
            system = {"win32": windows_installer, "darwin": disk_image}.get(sys.platform, debian_package)
            for path in system.build():
                print(f"Built {path.relative_to(dev.ROOT)} ({path.stat().st_size / 1e6:.0f} MB)")
    except subprocess.CalledProcessError as failure:
        sys.exit(f"The build failed at: {' '.join(map(str, failure.cmd))}")
    return 0


def self_test(program: Path) -> None:
    """From another folder, and with nothing of this Python, nor of its compiled code, to fall back on."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    with tempfile.TemporaryDirectory() as elsewhere:
        environment["NUMBA_CACHE_DIR"] = elsewhere
        subprocess.run([program, "self-test"], cwd=elsewhere, env=environment, check=True)
        if compiled := [path.name for path in Path(elsewhere).glob("kernels/*")]:
            sys.exit(f"The frozen program lacks some kernels: {', '.join(compiled)}")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
