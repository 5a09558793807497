"""Cells that cannot stand as they are: those that refuse a layout, and those that only cast doubt on it."""

from collections.abc import Iterable
from typing import NamedTuple

from railbim.core.check import Check, Status, rule
from railbim.core.text import sentences, text


class Fault(Exception):
    """Cells that can each be read, but cannot stand together."""

    def __init__(self, column: str, message: str, remedy: str) -> None:
        self.column, self.message, self.remedy = column, message, remedy


class SoftFault(Fault):
    """A fault that must not refuse a file, since its column could be the user's own.

    In a file it becomes a notice, and the cell of `column` counts as unknown. In a Segment it is an error.
    """


class Doubt(NamedTuple):
    """How a cell was read, where its author may have meant something else."""

    row: int | None
    column: str
    message: str
    review: bool = False
    """The verdict could turn on it, so its run cannot pass."""


def unread_checks(reasons: Iterable[str]) -> tuple[Check, ...]:
    if not (note := sentences(*dict.fromkeys(reasons))):
        return ()
    formula = text("Every cell that may bear on the design must be read")
    return (rule("input.unread", Status.REVIEW, formula, "The layout", note),)
