"""The kinds of file that a plan can be exported as. Each loads its libraries only when it is asked for."""

from pathlib import Path

from nrgui.core.document.plan import Plan
from nrgui.files.atomic import replace_file
from nrgui.spreadsheets.exporting.page import Page
from nrgui.spreadsheets.exporting.reports import Reports
from nrgui.spreadsheets.exporting.text import csv_bytes, program_csv_bytes
from nrgui.spreadsheets.exporting.way_back import dates_for
from nrgui.spreadsheets.importing.systems.system import System
from solvers import InvalidPlan, check

FORMATS = {
    ".xlsx": "Workbook",
    ".csv": "Schedule as CSV",
    ".pdf": "PDF to print",
    ".png": "Board as PNG",
    ".svg": "Board as SVG",
}


def export(plan: Plan, title: str, path: Path, decimal_comma: bool) -> None:
    """By the suffix of `path`. Raises `OSError` or `InvalidPlan`, and then leaves an old file whole."""
    verdict = check(plan.problem, plan.schedule)
    suffix = path.suffix.lower()
    if suffix == ".csv":
        data = csv_bytes(Reports(plan, verdict).schedule(), decimal_comma)
    elif suffix == ".xlsx":
        from nrgui.spreadsheets.exporting.workbook import plan_workbook

        data = plan_workbook(plan, verdict)
    else:
        try:
            from nrgui.ui.printing.outputs import drawn
        except ImportError as error:
            raise InvalidPlan([f"drawing needs Qt, which cannot load ({error})"]) from None
        data = drawn(plan, verdict, title, suffix)
    replace_file(path, data)


def export_list(page: Page, path: Path, decimal_comma: bool) -> None:
    """As a workbook, or with any other suffix as CSV. Raises like `export`."""
    from nrgui.spreadsheets.exporting.workbook import workbook

    replace_file(path, workbook([page]) if path.suffix.lower() == ".xlsx" else csv_bytes(page, decimal_comma))


def export_dates(plan: Plan, system: System, path: Path) -> int:
    """For a system to import. Returns the number of rows, and raises like `export`."""
    from nrgui.spreadsheets.exporting.workbook import workbook

    page = dates_for(system, plan, check(plan.problem, plan.schedule))
    replace_file(path, workbook([page]) if path.suffix.lower() == ".xlsx" else program_csv_bytes(page))
    return len(page.rows)
