"""Workbooks as programs other than Excel write them, and cells whose format is part of their meaning."""

import struct
import zipfile
from datetime import date, datetime

import pytest

from nrgui.spreadsheets.formats import read_all
from tests.spreadsheets.conftest import START, as_given, asked, faults, import_files
from tests.spreadsheets.test_formats import WORKBOOKS

TENS = [datetime(2027, 1, day, 10) for day in (12, 13, 14)]


def brought(name, **choices):
    return import_files([WORKBOOKS / name], start=START, **choices)


def given(outcome, field):
    assert (faults(outcome), asked(outcome)) == ([], [])
    return [as_given(outcome.plan, job)[field] for job in outcome.plan.problem.jobs]


@pytest.mark.parametrize(
    ("name", "field", "values"),
    [
        ("empty-fill.xlsx", "due", TENS),
        ("short-colour.xlsx", "due", TENS),
        ("prefixed-merged-cell.xlsx", "due", [TENS[0], TENS[0], TENS[2]]),
        ("web-page.xls", "duration", [120]),
        ("thirty-hours.xlsx", "duration", [90, 1800, 1440]),
        ("minutes-format.xls", "duration", [90, 1800, 1440]),
        ("serials-1904.xlsx", "due", [date(2027, 1, day) for day in (12, 13, 14)]),
        ("midnight-and-text.xlsx", "due", [date(2027, 1, 11)] * 2),
    ],
)
def test_it_reads_as_it_looks(name, field, values):
    assert given(brought(name), field) == values


@pytest.mark.parametrize(
    ("name", "count", "cause"),
    [
        ("formulas-never-computed.xlsx", 3, "result was never saved"),
        ("prefixed-formula.xlsx", 1, "result was never saved"),
        ("spill-error.xlsx", 2, '!" is not a name'),
    ],
)
def test_a_cell_with_no_value_is_an_error(name, count, cause):
    assert [cause in fault for fault in faults(brought(name))] == [True] * count


def test_a_strict_workbook_is_read():
    (resin,) = brought("strict-deliveries.xlsx", step=60).plan.problem.materials
    assert [(each.time, each.quantity) for each in resin.supplies] == [(33, 3059)]


def test_an_order_number_is_as_its_format_shows_it():
    assert [job.id for job in brought("order-number-format.xlsx").plan.problem.jobs] == [
        "WO-00070",
        "WO-00071",
        "WO-00072",
    ]


def test_a_hidden_row_is_a_question():
    assert asked(brought("filtered-row.xlsx")) == ["hidden-rows"]
    counts = [
        len(given(brought("filtered-row.xlsx", answers={"hidden-rows": each}), "due"))
        for each in ("take", "skip")
    ]
    assert counts == [3, 2]


def test_a_file_that_gives_no_table_is_an_error_beside_others(tmp_path):
    (tmp_path / "notes.xls").write_text("<table><tr><td>Colour<td>Size<tr><td>red<td>1</table>")
    outcome = import_files([WORKBOOKS / "web-page.xls", tmp_path / "notes.xls"])
    assert [fault.partition(":")[0] for fault in faults(outcome)] == ["notes.xls"]


PAGE = (
    "<html><table><tr><th>Order<th>Machine<th>Duration (h)"
    "<tr><td>A &amp; B<td rowspan=2>Saw<td>2<tr><td>C<td>3</table></html>"
)
SPREADSHEET_XML = """<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Orders"><Table>
<Row><Cell><Data>Order</Data></Cell><Cell><Data>Machine</Data></Cell>
<Cell><Data>Duration (h)</Data></Cell></Row>
<Row><Cell><Data>A &amp; B</Data></Cell><Cell ss:MergeDown="1"><Data>Saw</Data></Cell>
<Cell><Data ss:Type="Number">2</Data></Cell></Row>
<Row><Cell><Data>C</Data></Cell><Cell ss:Index="3"><Data ss:Type="Number">3</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
ARCHIVE = (
    'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="X"\n\n--X\nContent-Type: text/html\n'
    f"Content-Transfer-Encoding: quoted-printable\n\n{PAGE.replace('=', '=3D')}\n--X--\n"
)


@pytest.mark.parametrize("text", [PAGE, SPREADSHEET_XML, ARCHIVE], ids=["html", "xml", "mhtml"])
def test_markup_under_the_name_of_a_workbook(tmp_path, text):
    (tmp_path / "export.xls").write_text(text)
    jobs = import_files([tmp_path / "export.xls"]).plan.problem.jobs
    assert [(job.id, job.machines, job.duration) for job in jobs] == [
        ("A & B", ("Saw",), 2),
        ("C", ("Saw",), 3),
    ]


def binary_workbook(path, rows, hidden):
    """The least that [MS-XLSB] asks for. None is the error #N/A."""

    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind % 128 + 128, kind // 128]))
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if isinstance(value, str):
            return record(6, place + text(value))
        return record(3, place + b"\x2a") if value is None else record(5, place + struct.pack("<d", value))

    sheet = record(129) + record(148, struct.pack("<IIII", 0, len(rows) - 1, 0, 2)) + record(145)
    for number, row in enumerate(rows):
        sheet += record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, 0x10 * (number + 1 == hidden), 0, 0))
        sheet += b"".join(cell(*each) for each in enumerate(row))
    listed = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Orders"))
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    relation = '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'.format
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("_rels/.rels", relation(office, "officeDocument", "xl/workbook.bin"))
        book.writestr("xl/workbook.bin", record(131) + record(143) + listed + record(144) + record(132))
        book.writestr("xl/_rels/workbook.bin.rels", relation(office, "worksheet", "worksheets/sheet1.bin"))
        book.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))


def test_a_binary_workbook_keeps_its_errors_and_hidden_rows(tmp_path):
    rows = [["Order", "Hours", "Due"], ["A", 2, 46399], ["B", 1.5, None]]
    binary_workbook(tmp_path / "book.xlsb", rows, hidden=2)
    (grid,), errors = read_all([tmp_path / "book.xlsb"])
    assert ([row.cells for row in grid.rows], errors) == ([*rows[:2], ["B", 1.5, "#N/A"]], [])
    assert (grid.title, grid.hidden_rows) == ("Orders", {2})
