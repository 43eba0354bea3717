"""Modules that are slow to load are named, and imported when they are needed."""

import threading
from importlib import import_module
from types import ModuleType

_importing = threading.RLock()  # two threads that import at once can meet half-made modules


def imported(module: str) -> ModuleType:
    """`module` is within `solvers`."""
    with _importing:
        return import_module(f"solvers.{module}")
