"""railbim build"""

from pathlib import Path
from typing import Any, get_args

import click

from railbim.cli.check import project_option
from railbim.cli.options import EXIT_STATUS, PATH, comma_list, host_option, reads_layout
from railbim.cli.summary import print_summary
from railbim.cli.terminal import progress_bar
from railbim.exporters import FORMATS, export_all
from railbim.exporters.options import ExportOptions, Schema
from railbim.exporters.staging import safe_name
from railbim.model.model import Colouring


def _formats(context: click.Context, option: click.Parameter, written: str) -> list[str]:
    choice = click.Choice([*FORMATS, "all"], case_sensitive=False)
    names = [choice.convert(name, option, context) for name in comma_list(written) or [""]]
    return list(FORMATS) if "all" in names else list(dict.fromkeys(names))


@click.command()
@reads_layout
@click.option("-o", "--output", type=PATH, required=True, metavar="DIR", help="The folder to write in.")
@click.option(
    "--format",
    "formats",
    default="ifc,json",
    show_default=True,
    callback=_formats,
    metavar="LIST",
    help=f"A comma list of {', '.join(FORMATS)}; or all.",
)
@click.option(
    "--schema", type=click.Choice(get_args(Schema), case_sensitive=False), help="Default: the host's, or IFC4."
)
@host_option
@project_option
@click.option(
    "--colour",
    "--color",
    type=click.Choice(get_args(Colouring), case_sensitive=False),
    default="verdict",
    show_default=True,
)
@click.option("--strict", is_flag=True, help="Exit as `check` does, not with 0 once the files are written.")
def build(
    layout: Path,
    output: Path,
    formats: list[str],
    schema: Schema | None,
    host: Path | None,
    colour: Colouring,
    strict: bool,
    **reading: Any,
) -> None:
    """Check a layout, and write its model, report and schedules."""
    from railbim.api import load

    files = {name: safe_name(layout.stem) + FORMATS[name].suffixes[0] for name in formats}
    with progress_bar() as stage:
        model = load(layout, progress=stage("Checking"), host=host, **reading)
        written = export_all(
            model, output, files, lambda name: ExportOptions(schema, host, colour, stage(f"Writing {name}"))
        )
    print_summary(model)
    click.echo("".join(f"\nWrote {path}" for path in written))
    click.get_current_context().exit(EXIT_STATUS[model.status] if strict else 0)
