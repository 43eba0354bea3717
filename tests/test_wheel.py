import os
import subprocess
import sys
import zipfile
from pathlib import Path

SCRIPT = """
import sys
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from nrgui.core.assets import RESOURCES
from nrgui.ui.window.main_window import MainWindow
from nrgui.ui.window.preferences import Preferences

assert RESOURCES.is_relative_to(sys.argv[1]), RESOURCES
application = QApplication([])
window = MainWindow(Preferences(QSettings("settings.ini", QSettings.Format.IniFormat)))
for card in window.welcome.cards.values():
    card.click()
    assert window.document.plan.problem.jobs
assert (RESOURCES / "templates" / "simple.xlsx").is_file()
assert not window.windowIcon().isNull()
"""


def test_the_wheel_runs_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, Path(__file__).parents[1]]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert {path.name for path in site.iterdir() if "dist-info" not in path.name} == {"nrgui", "solvers"}
    environment = os.environ | {"PYTHONPATH": str(site)}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, site], cwd=tmp_path, env=environment, capture_output=True, timeout=120
    )
    assert done.returncode == 0, done.stderr.decode()
