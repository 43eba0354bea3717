"""`nrgui prepare`, and how the other commands have it run behind them."""

import sys
from argparse import ArgumentParser, Namespace

from tqdm import tqdm

from nrgui.cli.output import BAD_INPUT, PASSED, tell
from solvers.registry import PARTS
from solvers.support import compiling

_NOTICE = (
    "the optimiser is being compiled, once, which takes about a minute and goes on after this command. "
    'Until then "auto" gives plainer answers, and other methods wait. "nrgui prepare" waits for it.'
)


def add_options(_parser: ArgumentParser) -> None:
    """It has none."""


def run(_options: Namespace) -> int:
    try:
        compile_all()
    except OSError as error:
        tell(compiling.cache_folder(), f"compiled code cannot be kept there: {error.strerror}")
        return BAD_INPUT
    print("The optimiser is ready.")
    return PASSED


def compile_all() -> None:
    compiling.compile_for_any_processor()
    with compiling.compiler_lock():
        for part in tqdm(
            PARTS, "Compiling the optimiser", bar_format="{desc} {bar:16}", leave=False, disable=None
        ):
            part.load()


def compile_in_another_process() -> None:
    """From now on, whatever turns out to be missing."""
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-m", "nrgui"]
    compiling.elsewhere = compiling.Compiler([*program, "prepare"], lambda: tell("nrgui", _NOTICE))
