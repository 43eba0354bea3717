"""What can be checked of the installers without building one. `.ci/run` also builds the frozen program."""

import configparser
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

PACKAGING = Path(__file__).parents[1] / "packaging"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    return importlib.import_module


def test_qt_reads_the_icons_of_windows_and_macos(script, qapp):
    icons = script("app_icons")
    assert QImage.fromData(icons.ico(), "ico").width() == 16
    assert QImage.fromData(icons.icns(), "icns").width() >= 32


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_windows_installer_compiles(script, qapp, tmp_path):
    (program := tmp_path / "frozen program").mkdir()
    (program / "nrguiw.exe").write_text("a stand-in")
    installer = script("windows_installer").compile_installer(program, tmp_path / "nrgui.exe", tmp_path)
    assert installer.read_bytes().startswith(b"MZ")


@pytest.mark.skipif(sys.platform != "linux", reason="for Linux desktops")
def test_the_portable_copy_adds_itself_to_the_menu(script, qapp, tmp_path):
    package, copy = script("debian_package"), tmp_path / "my tools"
    package.put(copy / "share", package.desktop_files())
    command = shutil.copy(PACKAGING / "linux" / "add-to-menu.sh", copy)
    subprocess.run([command], env=os.environ | {"XDG_DATA_HOME": str(tmp_path / "data")}, check=True)
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "data" / "applications" / "nrgui.desktop")
    assert entry["Desktop Entry"]["Exec"] == f'"{copy}/nrgui" %f'
    assert "*.nrplan" in (tmp_path / "data" / "mime" / "packages" / "nrgui.xml").read_text()


def test_the_notices_have_a_licence_for_each_package(script, monkeypatch, tmp_path):
    notices = script("notices")
    monkeypatch.setattr(notices, "BUILD", tmp_path)
    text = notices.write([]).read_text("utf-8")
    assert all(f"\n{name}" in text for name in ("PySide6", "llvmlite", "ortools", "highspy", "Python 3"))
    texts = (
        "GNU LESSER GENERAL",
        "Eclipse Public License - v 2.0",
        "UNICODE, INC.",
        "calamine 0.",
        "Mozilla Public",
    )
    assert [each for each in texts if each not in text] == []
