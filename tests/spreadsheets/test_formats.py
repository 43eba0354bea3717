import io
import zipfile
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from nrgui.spreadsheets.formats import read_all
from tests.spreadsheets.conftest import START, as_given, faults, import_files

WORKBOOKS = Path(__file__).parents[1] / "sheets" / "workbooks"


def refusal(path, data):
    path.write_bytes(data)
    grids, (error,) = read_all([path])
    assert not grids and error.startswith(path.name)
    return error


def rezipped(suffix, part, chunks):
    """A sample workbook in which one part is written anew."""
    data = io.BytesIO()
    with (
        zipfile.ZipFile(WORKBOOKS / f"cells{suffix}") as old,
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w") as file:
                file.writelines(chunks(old.read(name)) if name == part else [old.read(name)])
    return data.getvalue()


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_cells_read_as_they_look(suffix):
    """The samples were saved by LibreOffice."""
    outcome = import_files([WORKBOOKS / f"cells{suffix}"], start=START)
    assert faults(outcome) == [
        f'cells{suffix}, sheet "Orders", row 5, column "Weight": "#N/A" is not a number'
    ]
    first, second = outcome.draft.problem.jobs
    assert (first.id, first.weight, second.id) == ("00070", Decimal("0.333333"), "A  1")
    given = [as_given(outcome.draft, job) for job in (first, second)]
    assert [[each["duration"], each["release"], each["due"]] for each in given] == [
        [1590, date(2027, 1, 11), datetime(2027, 1, 12)],
        [90, None, datetime(2027, 1, 13, 14, 30)],
    ]
    notes = " ".join([*outcome.report.notes, *outcome.report.readings])
    assert "rounded to 6 decimal places" in notes and '"Old" is hidden' in notes


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_a_merged_cell_holds_for_all_its_rows(suffix):
    jobs = import_files([WORKBOOKS / f"cells{suffix}"], start=START).draft.problem.jobs
    assert [job.machines for job in jobs] == [("Saw",), ("Saw",)]


def test_a_formula_without_a_result_is_no_empty_cell(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Job", "Duration", "Due"], ["A", 1, "=B2+4"]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    (fault,) = faults(import_files([tmp_path / "book.xlsx"]))
    assert 'row 2, column "Due": the formula\'s result was never saved' in fault


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", "    "])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            (encoding, "Résine dünn")
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850")
        ),
        ("cp1251", "Сталь листовая холоднокатаная"),
        ("cp1250", "Blacha żółta"),
    ],
)
def test_any_common_encoding_and_separator(tmp_path, encoding, name, separator):
    rows = [
        ["Material".ljust(30 * (" " in separator)), "On hand"],
        [name.ljust(30 * (" " in separator)), "2.5"],
    ]
    (tmp_path / "stock.txt").write_bytes("\r\n".join(map(separator.join, rows)).encode(encoding))
    (material,) = import_files([tmp_path / "stock.txt"]).plan.problem.materials
    assert (material.id, material.initial) == (name, Decimal("2.5"))


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (b"\0" * 99, "NUL"),
        (b'Job,Duration\nA,1\n"B,2\nC,3\n', "row 3: a quote opens and never closes"),
        (b"<html><table>", "web page"),
        (b"%PDF-1.4", "neither a workbook nor a table"),
        (b"x" * (50 * 2**20 + 1), "limit of 50 MB"),
        (b"a," * 7_000_000, "limit of 3,000,000"),
        *(
            ((WORKBOOKS / f"cells{suffix}").read_bytes()[:2000], "damaged or cut off")
            for suffix in (".xlsx", ".xls", ".ods")
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, data, reason):
    assert reason in refusal(tmp_path / "table.csv", data)


@pytest.mark.parametrize(
    ("suffix", "part", "chunks", "reason"),
    [
        (".xlsx", "xl/sharedStrings.xml", lambda _: [b" " * 2**20] * 501, "limit of 500 MB"),
        (
            ".xlsx",
            "xl/worksheets/sheet1.xml",
            lambda _: [b"<c><v>1</v></c>" * 100_000] * 31,
            "limit of 3,000,000",
        ),
        (
            ".ods",
            "content.xml",
            lambda xml: [
                xml.replace(
                    b"<table:table-row ", b'<table:table-row table:number-rows-repeated="9000000" ', 1
                )
            ],
            "limit of 3,000,000",
        ),
    ],
)
def test_an_oversized_workbook_is_refused_before_it_is_loaded(
    tmp_path, monkeypatch, suffix, part, chunks, reason
):
    monkeypatch.delattr(openpyxl, "load_workbook")
    assert reason in refusal(tmp_path / f"book{suffix}", rezipped(suffix, part, chunks))
