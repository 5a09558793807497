"""railbim size"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from railbim.cli.options import EXIT_STATUS, PATH, comma_list, host_option, reads_layout
from railbim.cli.summary import print_summary
from railbim.cli.terminal import print_paragraph, print_table, progress_bar
from railbim.core.text import show
from railbim.core.units import UnitSystem

if TYPE_CHECKING:
    from railbim.sizing.layout import SizedRun


def _columns(context: click.Context, option: click.Parameter, written: tuple[str, ...]) -> tuple[str, ...]:
    from railbim.sizing.choices import COLUMNS

    choice = click.Choice(COLUMNS, case_sensitive=False)
    return tuple(choice.convert(name, option, context) for each in written for name in comma_list(each))


@click.command()
@reads_layout
@click.option("-o", "--output", type=PATH, required=True, metavar="NEW.csv", help="The layout to write.")
@click.option(
    "--keep",
    multiple=True,
    callback=_columns,
    metavar="LIST",
    help="Columns to leave alone: glass, max_width, supports, pair_spacing, mount, cap_rail, anchor, "
    "anchor_diameter, anchor_embedment, bolt_spacing.",
)
@host_option
def size(
    layout: Path,
    output: Path,
    keep: tuple[str, ...],
    units: str | None,
    sheet: str | None,
    columns: tuple[str, ...],
    host: Path | None,
    catalog: tuple[Path, ...],
    report_units: UnitSystem | None,
) -> None:
    """Write a layout in which the failing segments pass, with the lightest design that does."""
    from railbim.api import load, open_catalog
    from railbim.exporters.staging import refuse_targets, staged
    from railbim.layout import read_layout, rewrite_layout
    from railbim.layout.rewriting import refuse_format
    from railbim.sizing.choices import Space
    from railbim.sizing.layout import cells_to_change, size_layout

    inputs = [layout, *catalog, *filter(None, [host])]
    refuse_targets([output], inputs)
    entries, _ = open_catalog(catalog)
    read = read_layout(layout, entries, units=units, sheet=sheet, columns=columns)
    refuse_format(read, output.suffix, str(output))
    with progress_bar() as stage, staged(output.parent, inputs) as files:
        sized = size_layout(read.worst_copies(), Space(entries, read.units, keep), stage("Sizing"))
        new = files.folder / output.name
        new.write_bytes(rewrite_layout(read, cells_to_change(sized), output.suffix.lower()))
        # What is reported is the file as it was written, read back and checked in full.
        in_place = output.suffix.lower() == ".xlsx" and read.sheet.workbook and read.sheet.workbook.content
        sheet = sheet if in_place or len(read.sources) > 1 else None
        model = load(
            new,
            units=units,
            sheet=sheet,
            columns=columns,
            host=host,
            catalog=entries,
            report_units=report_units,
            progress=stage("Checking"),
        )
    _print_changes(sized, model.units)
    print_summary(model, remedies=False)
    click.echo(f"\nWrote {output}")
    click.get_current_context().exit(EXIT_STATUS[model.status])


def _print_changes(sized: list["SizedRun"], units: UnitSystem) -> None:
    rows = [
        [run.name, str(segment), column, show(old, units) or "-", show(new, units) or "-"]
        + ["-" if each is None else f"{each:.2f}" for each in run.utilisations[segment]]
        for run in sized
        for segment, column, old, new in run.changes
    ]
    if rows:
        print_table(["Run", "Segment", "Column", "From", "To", "Utilisation before", "after"], rows, right=(1, 5, 6))
    elif not sized:
        click.echo("Nothing fails, so nothing was changed.")
    for run in sized:
        if run.advice:
            click.echo("\n" + click.style(run.name, bold=True) + " still fails: nothing that sizing may change passes.")
        for words in run.advice:
            print_paragraph(words.show(units), 2)
    click.echo()
