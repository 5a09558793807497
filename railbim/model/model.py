"""Checked runs, and the model that holds them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from railbim.codes.code import DesignCode
from railbim.codes.editions import DEFAULT_CODE
from railbim.components.entry import Entry
from railbim.core.check import Assessment, Check, Load, Status, worst_of_each, worst_status
from railbim.core.errors import InputError, Notice, Problem
from railbim.core.spelling import Spelling
from railbim.core.text import Term, Text, show
from railbim.core.units import FORCE, PRESSURE, STIFFNESS, UnitSystem
from railbim.model.assembly import assembly_of
from railbim.model.backdrop import Backdrops
from railbim.model.changes import Change, Revision
from railbim.model.colours import Colouring
from railbim.model.marks import by_size
from railbim.model.own_columns import OwnColumns
from railbim.model.part import Part, Placement, Stretch, global_id
from railbim.model.pieces import MarkedPiece, piece_of

if TYPE_CHECKING:
    import cadquery as cq

MOST_SUMMARISED = 25
"""A summary's table has so many runs. In a brief model of more, a run's allowable wind is found on demand."""
# The kind of part that a rule is about: the first of these that its run has.
_ABOUT = {
    "guard.glass_type": ("light",),
    "glass.debris": ("light",),
    "guard.top_rail": ("cap_rail", "light"),
    "guard.handrail": ("handrail",),
    "guard.gate": ("latch",),
    "pool.gate": ("latch",),
}


class RailHold(NamedTuple):
    """The horizontal force that a wall or post must give the cap rail, unfactored, and the stiffness that it needs."""

    end: Literal["start", "end", "joint"]
    support: str
    load: Load
    force: float
    """It covers a support that is stiffer than it need be."""
    segment: int = 1
    """A joint is at the start of this one."""
    stiffness: float | None = None
    """The least that it must have. A wall at an end is taken as rigid."""

    @property
    def place(self) -> str:
        return f"{self.support} at the {f'start of segment {self.segment}' if self.end == 'joint' else self.end}"


class Concern(NamedTuple):
    """A failure or doubt of a run, and the ids of the parts that it is about."""

    check: Check
    parts: frozenset[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    """Each of its `checks` that does not pass is also put on the parts that it concerns, or else on them all."""

    project: str
    id: str
    system: str
    storey: str | None
    placement: Placement
    stretches: tuple[Stretch, ...]
    parts: tuple[Part, ...]
    checks: tuple[Check, ...]
    """The guard rules and the checks against a host, each where it is worst."""
    height: float
    length: float
    sloping: bool
    notes: tuple[Text, ...] = ()
    advise: Callable[[], tuple[Text, ...]] = tuple
    find_winds: Callable[[], Sequence[float | None]] | None = None
    """Each part's allowable wind, where that was left out of its assessment."""
    holds: tuple[RailHold, ...] = ()
    building: str | None = None
    host_id: str | None = None
    """The GlobalId of the host's element that it replaces."""
    concerns: tuple[Concern, ...] = ()
    """See `with_findings`."""
    code: DesignCode = DEFAULT_CODE
    """That of its most demanding segment. It gives the standards and combinations for a deliverable."""

    def __post_init__(self) -> None:
        general = self.general_findings
        particular: dict[str, list[Check]] = {}
        for check, ids in self.particular_findings:
            for id in ids:
                particular.setdefault(id, []).append(check)
        if particular:
            parts = (part.bearing(general + worst_of_each(particular.get(part.id, ()))) for part in self.parts)
        else:
            parts = (part.bearing(general) for part in self.parts)
        object.__setattr__(self, "parts", tuple(parts))

    def with_findings(self, findings: Iterable[tuple[Check, Iterable[Part]]]) -> "Run":
        """The run with more checks, each with the parts that it is about. With no parts, it is about the whole run."""
        found = [Concern(check, frozenset(part.id for part in parts)) for check, parts in findings]
        every_part = frozenset(part.id for part in self.parts)
        concerns = (Concern(check, ids or every_part) for check, ids in found if check.status is not Status.PASS)
        checks = []
        for worst in worst_of_each(check for check, _ in found):
            alike = (check for check, _ in found if check.id == worst.id and check.status is worst.status)
            elements = dict.fromkeys(guid for check in (worst, *alike) for guid in check.elements)
            checks.append(replace(worst, elements=tuple(elements)))
        return replace(self, checks=(*self.checks, *checks), concerns=(*self.concerns, *concerns))

    def without_columns(self, headings: Collection[str]) -> "Run":
        if not any(heading in headings for stretch in self.stretches for heading in stretch.extras):
            return self
        stretches = {
            each: replace(each, extras={name: cell for name, cell in each.extras.items() if name not in headings})
            for each in self.stretches
        }
        parts = tuple(replace(part, stretch=stretches[part.stretch]) for part in self.parts)
        return replace(self, stretches=tuple(stretches.values()), parts=parts)

    @property
    def particular_findings(self) -> tuple[Concern, ...]:
        """Its `concerns`, and each rule that is about one kind of part."""
        found = list(self.concerns)
        for check in self.checks:
            for kind in _ABOUT.get(check.id, ()) if check.status is not Status.PASS else ():
                if ids := frozenset(part.id for part in self.parts if part.kind == kind):
                    # A gate's leaf stands where a rail would.
                    ids |= {
                        x.id
                        for x in self.parts
                        if kind == "cap_rail" and x.kind == "light" and "Gate" in x.stretch.facts
                    }
                    found.append(Concern(check, ids))
                    break
        return tuple(found)

    @property
    def general_findings(self) -> tuple[Check, ...]:
        """Its failures and doubts that are about no part in particular."""
        particular = self.particular_findings
        present = {part.id for part in self.parts} if particular else set()
        placed = {(check.id, check.status) for check, ids in particular if not ids.isdisjoint(present)}
        open_checks = (check for check in self.checks if check.status is not Status.PASS)
        return tuple(check for check in open_checks if (check.id, check.status) not in placed)

    @property
    def guid(self) -> str:
        return global_id(self.project, self.id)

    @cached_property
    def _assessments(self) -> list[Assessment]:
        # A guard of exactly the least height is not thereby fully used, so rules that pass are left out.
        open_rules = tuple(check for check in self.checks if check.status is not Status.PASS)
        own = [Assessment(open_rules)] if open_rules else []
        return own + list(dict.fromkeys(part.assessment for part in self.parts))

    @cached_property
    def status(self) -> Status:
        return worst_status(each.status for each in self._assessments)

    @cached_property
    def utilisation(self) -> float | None:
        return max((each.utilisation for each in self._assessments if each.utilisation is not None), default=None)

    @cached_property
    def governing(self) -> Check | None:
        """The worst check, of the run or of any part."""
        checks = (each.governing for each in self._assessments if each.governing)
        return max(checks, key=lambda check: check.rank, default=None)

    @cached_property
    def _least_wind(self) -> tuple[float | None, Part | None]:
        winds = self.find_winds() if self.find_winds else [part.assessment.allowable_wind for part in self.parts]
        rated = (each for each in zip(winds, self.parts, strict=True) if each[0] is not None)
        return min(rated, key=lambda each: each[0] or 0.0, default=(None, None))

    @property
    def wind_governed_by(self) -> Part | None:
        return self._least_wind[1]

    @property
    def allowable_wind(self) -> float | None:
        """The least over all parts that have a capacity; `notes` says when some have none."""
        return self._least_wind[0]

    @cached_property
    def remedies(self) -> tuple[Text, ...]:
        """What would help a failing run. Each is checked by calculation, so the first call takes time."""
        return self.advise() if self.status is Status.FAIL else ()

    def shared_facts(self) -> dict[str, Term]:
        """Those that all its segments have."""
        return {
            name: value
            for name, value in self.stretches[0].facts.items()
            if all(stretch.facts.get(name) == value for stretch in self.stretches)
        }

    def design(self) -> dict[str, Term]:
        """What all segments share, the allowable wind, and the forces on walls and end posts."""
        values = self.shared_facts()
        if self.wind_governed_by and self.allowable_wind is not None:
            values["AllowableWind"] = PRESSURE(self.allowable_wind)
            values["AllowableWindGovernedBy"] = self.wind_governed_by.id
        for reaction in sorted(self.holds, key=lambda each: each.force):
            values[f"Rail{reaction.end.title()}Reaction"] = FORCE(reaction.force)
            if reaction.stiffness:
                values[f"Rail{reaction.end.title()}Stiffness"] = STIFFNESS(reaction.stiffness)
        return values

    @property
    def end_reactions(self) -> tuple[RailHold, ...]:
        return tuple(hold for hold in self.holds if hold.end != "joint")

    @property
    def rail_supports(self) -> list[RailHold]:
        """The greatest force on each wall or post, in order along the run."""
        greatest = {(each.segment, each.end == "end"): each for each in sorted(self.holds, key=lambda each: each.force)}
        return [greatest[place] for place in sorted(greatest)]

    @cached_property
    def acceptances(self) -> dict[tuple[str, str], Check]:
        """The reviews that a document has closed, by check id and reference."""
        checks = (*self.checks, *(check for each in self._assessments for check in each.at_hand))
        return {(check.id, check.accepted): check for check in checks if check.accepted}

    def __repr__(self) -> str:
        return f"<Run {self.id} {self.status}>"


@dataclass(frozen=True, eq=False)
class Model:
    project: str
    runs: tuple[Run, ...]
    units: UnitSystem = "us"
    """The units in which results are reported."""
    source_name: str | None = None
    source_sha256: str | None = None
    inputs: tuple[str, ...] = ()
    """Paths that were read, which no output may replace."""
    entries: tuple[Entry, ...] = ()
    """The catalogue entries in use, with their sources and assumed dimensions."""
    assumptions: tuple[Text, ...] = ()
    notices: tuple[Notice, ...] = ()
    host: str | None = None
    """The building that it was checked against."""
    host_sha256: str | None = None
    settings: tuple[tuple[str, str], ...] = ()
    """Each heading and cell with which `--set` filled the layout's blanks."""
    plugins: tuple[tuple[str, str | None], ...] = ()
    """The name of each, and the SHA-256 of its file."""
    own_columns: OwnColumns = field(default_factory=OwnColumns)
    recheck: Callable[["Model", Path], "Model"] | None = None
    """See `checked_against`."""
    revision: Revision | None = None
    """How it differs from the last issue, if one was given."""
    spelling: Spelling = Spelling.US
    """That of its design codes. Call it on a heading or a label: `model.spelling("Utilization")`."""
    backdrops: Backdrops | None = None
    """It reads the host in plan, for drawings."""

    def say(self, term: Term) -> str:
        """In the job's units and spelling."""
        return show(term, self.units, self.spelling)

    @property
    def issue(self) -> int:
        """The first is 1."""
        return self.revision.issue if self.revision else 1

    @property
    def changes(self) -> tuple[Change, ...]:
        """One for each part of this issue or the last. A first issue has none."""
        return self.revision.changes if self.revision else ()

    @cached_property
    def pieces(self) -> Mapping[str, MarkedPiece]:
        """What each mark means, with those that only earlier issues used."""
        pieces = dict(self.revision.pieces) if self.revision else {}
        marked = {(part.component, part.mark) for part in self.parts if part.mark not in pieces}
        for component, mark in sorted(marked, key=lambda each: (by_size(each[0]), each[1])):
            if mark not in pieces:
                pieces[mark] = piece_of(component)
        return pieces

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return tuple(part for run in self.runs for part in run.parts)

    @cached_property
    def status(self) -> Status:
        return worst_status(run.status for run in self.runs)

    def checked_against(self, host: Path) -> "Model":
        """Itself, if it has been checked against that building as it is now. Raises InputError."""
        if self.recheck is None:
            raise InputError(Problem("The model has no layout to check against a host", "Make it with `load`."))
        return self.recheck(self, host)

    def without_columns(self, headings: Collection[str]) -> "Model":
        return replace(self, runs=tuple(run.without_columns(headings) for run in self.runs)) if headings else self

    def with_only(self, options: Collection[str]) -> "Model":
        """Of the user's own columns that were asked for by name, it keeps those that these options name."""
        dropped = [each.heading for each in self.own_columns.carried if each.option not in options]
        return replace(self.without_columns(dropped), own_columns=self.own_columns.among(options))

    def assembly(self, colouring: Colouring = "verdict") -> "cq.Assembly":
        """Runs and their parts, in project coordinates and millimetres. A part is `Balcony/segment1_light_2`."""
        return assembly_of(self.project, self.runs, colouring)

    def __repr__(self) -> str:
        return f"<Model {self.project} {self.status}>"
