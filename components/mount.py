"""What a layout's `mount` names, and what it is fixed to."""

from dataclasses import dataclass
from typing import Literal

from railbim.components.check import Check, Status, rule
from railbim.components.entry import Entry, Length
from railbim.components.glass import Glass
from railbim.components.text import text
from railbim.components.units import PSI


@dataclass(frozen=True)
class Substrate:
    """The structure and its anchors. None means not given."""

    material: Literal["steel", "concrete", "wood"] | None = None
    concrete_strength: float = 3000 * PSI
    edge_distance: float | None = None
    inspected: bool = False
    anchor_diameter: float | None = None
    anchor_embedment: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Mount(Entry):
    anchor_diameter: Length
    anchor_embedment: Length
    takes: tuple[str, ...] = ()
    """Make-ups in inch sizes that the source covers; none listed means any."""
    laminates: Literal["any", "ionoplast"] = "any"

    def scope_check(self, id: str, glass: Glass) -> Check:
        """Hardware used with glass outside its report is for an engineer to accept."""
        reason = None
        if self.takes and glass.size not in self.takes:
            reason = text("{} covers only these plies (in): {}.", self.source, ", ".join(self.takes))
        elif glass.treatment != "tempered":
            reason = text("{} covers only tempered glass.", self.source)
        elif glass.interlayer and self.laminates not in ("any", glass.interlayer.family):
            reason = text("{} covers laminates only with an {} interlayer.", self.source, self.laminates)
        note = reason and text("{} Use such glass, or have an engineer accept {}.", reason, glass.name)
        status = Status.REVIEW if reason else Status.PASS
        return rule(id, status, text("{} is glass that {} covers", glass.name, self.source), self.source, note)
