"""Reads the command line and hands over to a command."""

import io
import os
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path

from nrgui import __version__
from nrgui.cli import (
    check,
    diagnose,
    expedite,
    exporting,
    importing,
    methods,
    orders,
    prepare,
    promise,
    purchases,
    repair,
    report,
    roll,
    scenarios,
    self_test,
    solve,
    why,
)
from nrgui.cli.output import BAD_INPUT, FAILED
from nrgui.cli.window import open_window
from nrgui.core.alert import alert
from nrgui.core.error_log import log_engine_faults, log_error
from solvers.support.deadline import has_work_in_background
from solvers.support.wording import did_you_mean

# Each module has `add_options(parser)` and `run(options)`.
_COMMANDS = {
    "solve": (solve, "find the best schedule for each plan"),
    "check": (check, "judge the schedule in each plan"),
    "methods": (methods, "list the methods that fit a plan, and what each promises"),
    "why": (why, "say what keeps a job from starting earlier"),
    "diagnose": (diagnose, "say why a plan has no schedule, and what would cure that"),
    "repair": (repair, "make the schedule feasible, moving as few jobs as possible"),
    "expedite": (expedite, "rank the deliveries by what is gained if each comes earlier"),
    "orders": (orders, "list the orders, with what they make and when they start and end"),
    "promise": (promise, "give the earliest date for so many of a product"),
    "roll": (roll, "roll a plan forward, with all as planned, and save it"),
    "purchases": (purchases, "list what must be bought for the schedule, and by when"),
    "report": (report, "list the late orders, each machine's load and each material's stock"),
    "scenarios": (scenarios, "keep, use and compare named alternatives of the schedule"),
    "import": (importing, "make or update a plan from spreadsheets"),
    "export": (exporting, "write a plan as a workbook, CSV, PDF, PNG or SVG"),
    "prepare": (prepare, "compile the optimiser now, unless that is done"),
    "self-test": (self_test, "try every part of this installation"),
}
_SEARCHES = ("solve", "diagnose", "repair", "expedite", "promise")
_EXIT_STATUS = dict.fromkeys(_SEARCHES, "0 a schedule was found; 1 none was found; 2 bad input") | {
    "check": "0 the schedule passes; 1 it fails; 2 bad input",
    "self-test": "0 all passed; 1 something failed",
}
_INTERRUPTED = 130
_WINDING_DOWN = 0.02  # seconds


def main(arguments: Sequence[str] | None = None) -> int:
    """With no `arguments` it is the program itself, and does not wait for a solver that will not stop."""
    log_engine_faults()
    if arguments is None and set(sys.argv[1:2]).intersection(_SEARCHES):
        prepare.compile_in_another_process()
    status = _run(list(sys.argv[1:] if arguments is None else arguments))
    if arguments is None and has_work_in_background(_WINDING_DOWN):
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(status)
    return status


def _run(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _dispatch(arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again at exit
        return FAILED
    except Exception as error:
        alert(f"something unexpected went wrong ({error!r}). {log_error(error)}")
        return FAILED


def _dispatch(arguments: list[str]) -> int:
    if arguments and (command := arguments[0]) in _COMMANDS:
        module, summary = _COMMANDS[command]
        epilog = _EXIT_STATUS.get(command, "0 done; 2 bad input")
        parser = ArgumentParser(
            f"nrgui {command}", description=summary, epilog=f"exit status: {epilog}", allow_abbrev=False
        )
        module.add_options(parser)
        parser.set_defaults(refuse=parser.error)
        return int(module.run(parser.parse_intermixed_args(arguments[1:])))
    if len(arguments) > 1 and not arguments[0].startswith("-") and not Path(arguments[0]).suffix:
        hint = did_you_mean(arguments[0], _COMMANDS) or f"; use one of {', '.join(_COMMANDS)}"
        print(f'nrgui: there is no command "{arguments[0]}"{hint}', file=sys.stderr)
        return BAD_INPUT
    return open_window(_window_parser().parse_args(arguments).plan)


def _window_parser() -> ArgumentParser:
    commands = "\n".join(f"  {name:<11}{summary}" for name, (_, summary) in _COMMANDS.items())
    parser = ArgumentParser(
        prog="nrgui",
        usage="nrgui [PLAN]\n       nrgui COMMAND PLAN... [options]",
        description="A planning board for work that waits on something that gets used up.",
        epilog=f"commands (each has its own --help):\n{commands}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("plan", metavar="PLAN", nargs="?", type=Path, help="a plan to open in the window")
    parser.add_argument("--version", action="version", version=f"nrgui {__version__}")
    return parser
