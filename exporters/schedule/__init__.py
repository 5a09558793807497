"""The schedules of glass, hardware, cut lengths, reactions and anchors: a workbook, and each sheet as CSV."""

import csv
from pathlib import Path

from railbim.core.about import DISCLAIMER
from railbim.exporters.options import ExportOptions
from railbim.exporters.schedule.sheets import Cell, Sheet, sheets_of
from railbim.exporters.schedule.workbook import write_workbook
from railbim.exporters.wording import one_line
from railbim.model.model import Model


def write(model: Model, path: Path, options: ExportOptions) -> None:
    sheets = sheets_of(model, options.progress)
    write_workbook(model, sheets, path)
    for sheet in sheets:
        _write_csv(sheet, path.with_name(f"{path.stem}-{sheet.name.lower()}.csv"))


def _write_csv(sheet: Sheet, path: Path) -> None:
    """The notice has a column, not a line, so that every row is data. Excel needs the byte order mark."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([*sheet.headings, "Notice"])
        for number, row in enumerate(sheet.rows):
            writer.writerow([*map(_inert, row), "" if number else DISCLAIMER])


def _inert(cell: Cell) -> Cell:
    """After an apostrophe, a spreadsheet does not take text for a formula."""
    if not isinstance(cell, str):
        return cell
    written = one_line(cell)
    return f"'{written}" if written.lstrip().startswith(("=", "+", "-", "@")) else written
