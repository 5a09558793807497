"""railbim build"""

from pathlib import Path
from typing import Any, get_args

import click

from railbim.cli.check import project_option
from railbim.cli.options import (
    EXIT_STATUS,
    PATH,
    carry_option,
    comma_list,
    force_option,
    host_option,
    reads_layout,
    revises,
    verbose_option,
)
from railbim.cli.summary import print_summary
from railbim.cli.terminal import progress_bar, written_lines
from railbim.exporters.formats import FORMATS, Output
from railbim.exporters.options import ExportOptions, Schema
from railbim.exporters.staging import safe_name
from railbim.model.colours import Colouring


def _formats(context: click.Context, option: click.Parameter, written: tuple[str, ...]) -> list[str]:
    choice = click.Choice([*FORMATS, "all"], case_sensitive=False)
    names = [choice.convert(name, option, context) for name in comma_list(",".join(written)) or [""]]
    return list(FORMATS) if "all" in names else list(dict.fromkeys(names))


@click.command()
@reads_layout
@click.option("-o", "--output", type=PATH, required=True, metavar="DIR", help="The folder to write in.")
@click.option(
    "--format",
    "formats",
    multiple=True,
    default=["ifc,json"],
    show_default=True,
    callback=_formats,
    metavar="LIST",
    help=f"A comma list of {', '.join(FORMATS)}; or all. May be repeated.",
)
@click.option(
    "--schema", type=click.Choice(get_args(Schema), case_sensitive=False), help="Default: the host's, or IFC4."
)
@host_option
@project_option
@revises
@click.option(
    "--colour",
    "--color",
    type=click.Choice(get_args(Colouring), case_sensitive=False),
    default="verdict",
    show_default=True,
)
@carry_option
@click.option(
    "--classification",
    multiple=True,
    metavar='"HEADING=SYSTEM"',
    help='A column of your own whose cells classify the guards in the IFC: "Code=Uniclass". May be repeated.',
)
@click.option("--prices", type=PATH, metavar="FILE.csv", help="Columns item, price and per. Adds costs to the order.")
@click.option(
    "--job",
    type=PATH,
    metavar="FILE.toml",
    help="For title blocks: name, address, client, number, prepared_by, revision and date.",
)
@force_option
@verbose_option
@click.option("--strict", is_flag=True, help="Exit as `check` does, not with 0 once the files are written.")
def build(
    layout: Path,
    output: Path,
    formats: list[str],
    schema: Schema | None,
    host: Path | None,
    colour: Colouring,
    prices: Path | None,
    job: Path | None,
    force: bool,
    verbose: bool,
    strict: bool,
    **reading: Any,
) -> None:
    """Check a layout, and write its model, report and schedules."""
    from railbim.api import load
    from railbim.exporters.delivery import Delivery
    from railbim.exporters.job_details import read_job
    from railbim.exporters.prices import read_prices

    if prices and "order" not in formats:
        formats.append("order")
    outputs = [Output(name, safe_name(layout.stem), FORMATS[name].endings[0]) for name in formats]
    delivery = Delivery(
        output, outputs, [layout, *reading["catalog"], *filter(None, [host, prices, job, reading["previous"]])], force
    )
    options = ExportOptions(schema, host, colour, prices=read_prices(prices) if prices else None, job=read_job(job))
    with progress_bar() as stage:
        model = load(layout, progress=stage("Checking"), host=host, **reading)
        written = delivery.write(model, options, stage)
    print_summary(model, verbose, after=["", *written_lines(written.paths, written.notes)])
    click.get_current_context().exit(EXIT_STATUS[model.status] if strict else 0)
