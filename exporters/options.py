"""What a user may choose about the files that are written."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from railbim.exporters.job_details import JobDetails
from railbim.exporters.prices import Prices
from railbim.model.colours import Colouring

Schema = Literal["IFC4", "IFC4X3", "IFC2X3"]


def _unwatched(done: int, total: int) -> None:
    """Nobody is following the progress."""


def _unheard(notice: str) -> None:
    """Nobody is listening."""


@dataclass(frozen=True)
class ExportOptions:
    schema: Schema | None = None
    """None takes the host's, or else IFC4."""
    host: Path | None = None
    colouring: Colouring = "verdict"
    progress: Callable[[int, int], None] = _unwatched
    prices: Prices | None = None
    """They are private, and only the order reads them."""
    job: JobDetails = field(default_factory=JobDetails)
    tell: Callable[[str], None] = _unheard
    """Takes what the user must know about a file that is written."""
