"""What is known of each ERP system's exports. Each has one module, and no other names it."""

from collections.abc import Sequence
from dataclasses import replace

from nrgui.spreadsheets.formats.grid import Grid
from nrgui.spreadsheets.importing.recognise.finding import tables_in
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.systems import business_central, erpnext, frepple, odoo, sap
from nrgui.spreadsheets.importing.systems.export import Export
from nrgui.spreadsheets.progress import tracked

SYSTEMS = (odoo.SYSTEM, erpnext.SYSTEM, business_central.SYSTEM, frepple.SYSTEM, sap.SYSTEM)


def tables_of(grids: Sequence[Grid]) -> list[Table]:
    """Those that no system has written go by their headings."""
    found: dict[Grid, list[Table]] = {}
    exports = [Export.of(grid) for grid in grids if grid.rows]
    for system in SYSTEMS:
        left = [
            replace(each, system=system.name, consulted=set()) for each in exports if each.grid not in found
        ]
        for grid, table in system.read(left):
            found.setdefault(grid, []).append(table)
    return [
        table
        for grid in tracked(grids, "Recognising the tables")
        for table in found.get(grid) or tables_in(grid)
    ]
