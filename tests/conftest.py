import gc
import os
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import settings

from nrgui.core.clock import now

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # there, Qt finds no fonts when it is offscreen
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def state_folder(tmp_path_factory, monkeypatch):
    """Keeps the tests' unsaved work and logs out of the user's own."""
    monkeypatch.setenv("NRGUI_STATE_DIR", str(folder := tmp_path_factory.mktemp("state")))
    return folder


@pytest.fixture(autouse=True)
def set_time(monkeypatch):
    """The present lies before every plan, whenever the tests are run, until a test says otherwise."""

    def set_time(moment):
        monkeypatch.setattr(now, "wall_time", lambda: moment)

    set_time(datetime(2020, 1, 6, 7, 30))
    return set_time


def pytest_addoption(parser):
    parser.addoption("--random-planners", type=int, help="how many work the window, for a long sweep")


def pytest_collection_finish():
    """Exhaustive search makes millions of tuples, and would have all the libraries searched for garbage."""
    gc.freeze()
    gc.set_threshold(50_000)
