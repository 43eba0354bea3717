"""`nrgui export`."""

import locale
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path

from nrgui.cli.output import BAD_INPUT, PASSED, complain, tell
from nrgui.files import read_plan
from nrgui.spreadsheets.exporting.way_back import TAKERS
from nrgui.ui.printing.exports import FORMATS, export, export_dates
from solvers import InvalidPlan
from solvers.support.wording import counted, listed


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("plan", metavar="PLAN", type=Path, help="a .nrplan file")
    parser.add_argument("out", metavar="OUT", type=Path, help=f"its suffix chooses: {', '.join(FORMATS)}")
    parser.add_argument("--decimal", choices=("point", "comma"), help="for CSV (default: this computer's)")
    parser.add_argument(
        "--for", dest="system", choices=TAKERS, help="write the planned dates, as this system imports them"
    )


def run(options: Namespace) -> int:
    if options.out.suffix.lower() not in FORMATS:
        options.refuse(f"OUT must end in {listed(list(FORMATS), 9, 'or')}, unlike {options.out.name}")
    if options.system and (options.out.suffix.lower() not in (".csv", ".xlsx") or options.decimal == "comma"):
        options.refuse("--for writes .csv or .xlsx, with a decimal point")
    try:
        plan = read_plan(options.plan, partial(tell, options.plan))
    except InvalidPlan as refusal:
        complain(options.plan, refusal.errors)
        return BAD_INPUT
    decimal_comma = options.decimal == "comma" if options.decimal else writes_decimal_commas()
    try:
        if options.system:
            rows = export_dates(plan, TAKERS[options.system], options.out)
            print(f"Wrote {counted(rows, 'row')} to {options.out}.")
        else:
            export(plan, plan.name or options.plan.stem, options.out, decimal_comma)
    except (OSError, InvalidPlan) as error:
        tell(options.out, f"not written: {getattr(error, 'strerror', error)}")
        return BAD_INPUT
    return PASSED


def writes_decimal_commas() -> bool:
    with suppress(locale.Error):
        locale.setlocale(locale.LC_NUMERIC, "")
    return locale.localeconv()["decimal_point"] == ","
