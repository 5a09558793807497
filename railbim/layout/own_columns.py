"""The columns that are carried as text, and whether one of them may be an input that went unread."""

from collections.abc import Sequence

from railbim.layout import design_words
from railbim.layout.columns import LENIENT
from railbim.layout.doubts import Doubt
from railbim.layout.headings import Heading, lenient_near_miss
from railbim.layout.rows import Row, text_name
from railbim.layout.sheets.sheet import Sheet
from railbim.parsing.words import is_blank, quoted

# Where a heading has one of these as well, it is the handrail's or the structure's, and not the guard's.
_NARROWER = {
    ("height", "handrail"): "handrail_height",
    ("glass", "slab"): "substrate_thickness",
    ("substrate", "thick"): "substrate_thickness",
    ("line_load", "point"): "point_load",
    ("line_load", "concentrated"): "point_load",
    ("line_load", "infill"): "infill_pressure",
    ("wind", "speed"): "wind_speed",
    ("anchor", "spacing"): "bolt_spacing",
    ("anchor", "dia"): "anchor_diameter",
}
_CARRIED = "It is carried as text, and has no part in the checks."


def own_column_doubts(sheet: Sheet, rows: Sequence[Row]) -> list[Doubt]:
    """One for each column. A row whose cell may be an input is given a doubt of its own, for its run."""
    read = {text_name(heading) for heading in sheet.headings if heading.column}
    by_name = {text_name(heading): heading for heading in sheet.headings if heading.written and not heading.column}
    under = dict(zip(map(text_name, sheet.headings), sheet.rows.get(sheet.header_number + 1, ()), strict=False))
    holders: dict[str, list[Row]] = {name: [] for name in by_name}
    for row in rows:
        for name, cell in row.extras.items():
            if name not in read and not is_blank(cell):
                holders.setdefault(name, []).append(row)
    doubts = []
    for name, filled in holders.items():
        heading = by_name.get(name, Heading(name))
        cells = {row.extras[name] for row in filled}
        unit_row = under.get(name, "")
        suspect = _suspect_cells(heading, "" if any(map(str.isdigit, unit_row)) else unit_row, cells)
        message = _unread(name, sheet) if suspect else _CARRIED + _of_quantity(name, cells)
        doubts.append(Doubt(sheet.header_number, name, message))
        for row in filled:
            if row.extras[name] in suspect:
                row.doubts.append(Doubt(None, name, message, review=True))
    return doubts


def _suspect_cells(heading: Heading, unit_row: str, cells: set[str]) -> set[str]:
    written = heading.written
    if heading.remark or design_words.is_remark(written) or design_words.is_weight_or_price(written):
        return set()
    if _meant(written) or design_words.has_unit(written) or (len(unit_row) < 10 and design_words.has_unit(unit_row)):
        return cells
    found = {cell for cell in cells if design_words.holds_measure(cell) or design_words.describes_glass(written, cell)}
    return cells if 2 * len(found) > len(cells) else found


def _meant(heading: str) -> str | None:
    if (near := lenient_near_miss(heading)) in LENIENT - {"building", "host_id", "accepted", "copies", "handrail"}:
        return near
    column = design_words.column_named_by(heading)
    return next((new for (old, word), new in _NARROWER.items() if old == column and word in heading.lower()), column)


def _unread(name: str, sheet: Sheet) -> str:
    column = _meant(name)
    if column is None or any(heading.column == column for heading in sheet.headings):
        column = "COLUMN"
    shown = quoted(name).strip("`")
    cure = f'--column "{shown}={column}"' if sheet.file else "its own keyword"
    return (
        f"{quoted(name)} looks like an input, but is only carried as text. "
        f"Read it with {cure}, or add the word `note` to its heading."
    )


def _of_quantity(name: str, cells: set[str]) -> str:
    if not design_words.is_quantity(name) or cells <= {"1"}:
        return ""
    return " Each run is built once: to repeat one, give `copies` and `copy_rise`."
