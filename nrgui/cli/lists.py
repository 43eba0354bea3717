"""What the commands that give a list share: writing it to a file."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from nrgui.cli.asking import check_output
from nrgui.cli.exporting import writes_decimal_commas
from nrgui.cli.output import BAD_INPUT, PASSED, tell
from nrgui.spreadsheets.exporting.page import Page
from nrgui.ui.printing.exports import export_list
from solvers import InvalidPlan


def add_list_output(parser: ArgumentParser) -> None:
    parser.add_argument("--output", metavar="FILE", type=Path, help="also write the list, as .xlsx or .csv")


def check_list_output(options: Namespace) -> None:
    check_output(options)
    if options.output and options.output.suffix.lower() not in (".xlsx", ".csv"):
        options.refuse(f"--output must end in .xlsx or .csv, unlike {options.output.name}")


def written_list(page: Page, path: Path | None) -> int:
    """The exit status."""
    try:
        if path:
            export_list(page, path, writes_decimal_commas())
    except (OSError, InvalidPlan) as error:
        tell(path, f"not written: {getattr(error, 'strerror', error)}")
        return BAD_INPUT
    return PASSED
