"""Compiled kernels are kept, and a cache that is damaged, stale or unwritable does no harm."""

import importlib
import subprocess
import sys

import pytest

from solvers.support import compiling

KERNEL = """
from solvers.support.kernels import kernel
import kernel_steps
from kernel_steps import doubled

@kernel
def total(number):
    return doubled(number) + kernel_steps.OFFSET
"""
STEPS = """
from solvers.support.kernels import inlined
FACTOR = 2
OFFSET = 100

@inlined
def doubled(number):
    return FACTOR * number
"""
BUILD = """
from solvers.support.compiling import compile_for_any_processor
compile_for_any_processor()
from kernel_total import total
total(1)
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Stands for a new process. Gives the kernel's answer for 1, and whether it had to be compiled."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(steps=STEPS, folder="source"):
        (source := tmp_path / folder).mkdir(exist_ok=True)
        (source / "kernel_total.py").write_text(KERNEL)
        (source / "kernel_steps.py").write_text(steps)
        monkeypatch.syspath_prepend(source)
        try:
            total = importlib.import_module("kernel_total").total
            return total(1), bool(total.stats.cache_misses)
        finally:
            del sys.modules["kernel_total"], sys.modules["kernel_steps"]

    return run


def test_a_kernel_is_compiled_once_wherever_the_program_lies(start):
    assert [start(), start(), start(folder="moved")] == [(102, True), (102, False), (102, False)]


@pytest.mark.parametrize(
    ("old", "new", "answer"),
    [("FACTOR * number", "FACTOR + number", 103), ("FACTOR = 2", "FACTOR = 5", 105), ("= 100", "= 200", 202)],
)
def test_a_change_in_anything_that_a_kernel_reaches_compiles_it_again(start, old, new, answer):
    start()
    assert start(STEPS.replace(old, new)) == (answer, True)


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[:-20], lambda data: data[:500] + bytes([data[500] ^ 1]) + data[501:]],
)
def test_a_damaged_file_is_replaced(start, tmp_path, damage):
    start()
    (path,) = (tmp_path / "cache" / "kernels").iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert [start(), start()] == [(102, True), (102, False)]


def test_a_folder_that_cannot_be_written_is_done_without(start, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert [start(), start()] == [(102, True), (102, True)]


def test_what_an_installer_brings_serves_on_this_processor_too(start, tmp_path, monkeypatch):
    start()
    (for_this_processor,) = compiling.cache_folder().iterdir()
    for_this_processor.unlink()
    subprocess.run([sys.executable, "-B", "-c", BUILD], cwd=tmp_path / "source", check=True)
    monkeypatch.setattr(compiling, "SHIPPED", compiling.cache_folder().rename(tmp_path / "shipped"))
    assert start() == (102, False) and not (compiling.SHIPPED / for_this_processor.name).exists()
