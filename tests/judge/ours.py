"""The forces that railbim rates each part for, under the judge's names."""

from collections import defaultdict

from railbim.analysis.holes import at_bore
from railbim.checking.loaded import Loaded
from railbim.checking.run import localised
from railbim.components.catalog import builtin_catalog
from railbim.layout.segment import layout_from_segments
from railbim.systems import system_of
from railbim.systems.system import Read
from tests.judge.envelope import CASES
from tests.judge.layouts import segments

_RAIL = {"sideways moment": "sideways", "upright moment": "upright", "torque": "twist"}
_FORCES = {"force across": "across", "force along": "along", "force vertical": "vertical"}
_FOOT = _FORCES | {"force vertical": "pull", "moment": "moment"}
_NAMES = {
    "Light": {"deflection": "deflection"},
    "Standoff": {"force across": "reaction", "force vertical": "shear", "force along": "along"},
    "Spigot": _FOOT,
    "Clamp": _FOOT,
    "CapRail": _RAIL | {"deflection": "sway", "deflection vertical": "sag"},
    "Gooseneck": _RAIL,
    "Handrail": _RAIL,
    "HandrailBracket": _FORCES | {"force across": "pull", "moment": "moment", "moment along": "swing"},
    "Post": {"moment": "moment", "moment along": "racking", "deflection": "deflection", "deflection along": "drift"},
    "TopFitting": _FORCES,
}


def loaded_of(rows):
    layout = layout_from_segments(segments(rows), builtin_catalog(), units="in")
    run, _ = localised(layout.runs[0])
    return Loaded(run, system_of(run).place(run))


def _columns(loaded, run):
    """As (part's id, quantity, the forces that hold it, its column of their table)."""
    for placed, part in zip(loaded.guard.parts, run.parts, strict=True):
        kind, name = type(part.component).__name__, part.id
        if kind == "Shoe":
            shoe = part
        if kind == "Post":
            post = part
        if kind == "Anchors" and run.system == "shoe":
            yield from _on_bolts(loaded, placed, shoe)
        for forces in loaded.forces(placed):
            column = dict(zip(forces.names, forces.table.T, strict=True))
            for quantity, ours in _NAMES.get(kind, {}).items():
                yield "handrail" if kind == "Handrail" else name, quantity, forces, column[ours]
            if kind == "Light":
                yield from ((name, quantity, forces, each) for quantity, each in _stresses(part, column))
            if kind in ("BasePlate", "FasciaBracket") and forces.names == part.component.carries:
                yield post.id, "force across", forces, column["across"]
                yield post.id, "moment at the foot", forces, column["moment"]
    for hold, gauge in loaded.guard.holds:
        forces = loaded.reading(Read((gauge,)), 0)
        for quantity, column in zip(("force across", "force along"), forces.table.T, strict=True):
            yield f"hold {'end' if hold.end == 'end' else hold.segment}", quantity, forces, column


def _stresses(part, column):
    """The plate's own, with the factors for a hole taken off again."""
    light = part.component
    mount = light.holes and builtin_catalog().mounts("standoff")[part.stretch.facts["Mount"]]
    monolithic = mount and not light.glass.laminated
    yield "stress", column["field"]
    yield "stress", column["support"] / (mount.stress_factor if monolithic else 1)
    if monolithic:
        yield "stress at a rim", column["bore"] / at_bore(light.glass.plies[0].minimum, light.hole_diameter).bending


def _on_bolts(loaded, placed, shoe):
    """A bolt is rated about the underside of the shoe, or about its own line through the side."""
    mount = shoe.component.mount
    for bolt, gauge in enumerate(sorted(gauge for read in placed.reads for gauge in read.gauges), 1):
        forces = loaded.reading(Read((gauge,)), placed.leg)
        column = dict(zip(forces.names, forces.table.T, strict=True))
        push, vertical = ("pull", "across") if mount.in_face else ("across", "pull")
        depth = mount.height / 2 if mount.in_face else mount.height
        yield shoe.id, f"moment on bolt {bolt}", forces, column["moment"] - depth * column[push]
        yield shoe.id, "force vertical", forces, column[vertical]
        yield shoe.id, "force along", forces, column["along"]


def forces_of(rows, run):
    """By (scenario, part's id, quantity, case). The weight is the worst of any scenario, and is under "any"."""
    found, railed = defaultdict(float), any(part.kind == "cap_rail" for part in run.parts)
    for name, quantity, forces, column in _columns(loaded_of(rows), run):
        places = [(state.situation.name, state.case) for state in forces.loading.states] + [("any", "weight")]
        for (scenario, case), value in zip(places, column.tolist(), strict=True):
            scenario = scenario if railed else scenario.replace("sliding", "no rail")
            case = case.removeprefix("handrail ")
            if case in CASES:
                found[scenario, name, quantity, case] = max(found[scenario, name, quantity, case], value)
    return dict(found)
