"""railbim trace"""

from pathlib import Path

import click

from railbim.cli.options import PATH


@click.command()
@click.argument("source", type=PATH)
def trace(source: Path) -> None:
    """List the railings of an IFC model."""
    from railbim.exporters.ifc.host import open_host

    for railing in open_host(source)[1].by_type("IfcRailing"):
        click.echo(f"{railing.GlobalId} {railing.Name}")
