"""Reviews that the layout closes by citing a document."""

from collections.abc import Iterator

from railbim.checking.checked import Checked
from railbim.core.check import Check, Status
from railbim.core.errors import Notice
from railbim.layout.runs import Design, RunLayout
from railbim.parsing.words import nearest, quoted


def as_accepted(check: Check, design: Design) -> Check:
    references = [reference for id, reference in design.accepted if id == check.id]
    return check.accept("; ".join(references)) if references else check


def with_acceptances(checked: Checked) -> Checked:
    legs = checked.run.legs
    if not any(leg.design.accepted for leg in legs):
        return checked
    return checked.amended(lambda leg, check: as_accepted(check, legs[leg].design))


def unused_acceptances(run: RunLayout, checked: Checked) -> Iterator[Notice]:
    """A reference that closes nothing is a slip of the pen, or a hope that it cannot meet."""
    rows = {id: leg.row for leg in reversed(run.legs) for id, _ in leg.design.accepted if not id.startswith("host.")}
    checks = [check for _, _, check in checked.findings()] if rows else []
    for id, row in rows.items():
        statuses = {check.status for check in checks if check.id == id}
        if not statuses:
            near = nearest(id, {check.id for check in checks})
            why = "the run has no such check." + (f" Did you mean {quoted(near)}?" if near else "")
        elif Status.FAIL in statuses:
            why = "it fails, and no document lifts a failure."
        elif any(check.id == id and check.status is Status.REVIEW and not check.acceptable for check in checks):
            why = "it is open for an input or a change, which its note names."
        else:
            continue
        yield Notice(f"{quoted(id)} is not accepted for {quoted(run.copy_of or run.name)}: {why}", row, "accepted")
