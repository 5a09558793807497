"""railbim ids"""

from pathlib import Path

import click

from railbim.cli.options import PATH
from railbim.core.errors import InputError, Problem
from railbim.exporters import IDS_PATH
from railbim.exporters.staging import staged


@click.command()
@click.argument("file", type=PATH, metavar="FILE.ids")
def ids(file: Path) -> None:
    """Write the IDS rules that require every part to pass."""
    if file.suffix.lower() != ".ids":
        raise InputError(Problem("The rules are an IDS file", "Give it a name that ends in .ids.", str(file)))
    with staged(file.parent, [IDS_PATH]) as stage:
        (stage.folder / file.name).write_bytes(IDS_PATH.read_bytes())
    click.echo(f"Wrote {file}")
