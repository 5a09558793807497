"""A run's structure against statics, and against itself solved without its short cuts."""

import math
from dataclasses import replace

import numpy as np
import pytest

from railbim.analysis import forces, stretches
from railbim.analysis.frame import SQUARE
from railbim.analysis.pieces.light import StandingLight
from railbim.analysis.scenario import Scenario
from railbim.analysis.solution import Solution, Unbalanced
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.stretches import Numbering
from tests.judge.layouts import checked, guard_of, random_rows
from tests.judge.ours import forces_of, loaded_of

PLAIN = {"run": "A", "glass": "1/2 in", "wind": "25 psf", "substrate": "steel", "handrail": "none", "end_gap": 0}


def reactions_in_plan(structure, scenario, kind):
    """What the fittings, the feet and the holds read, under a unit load of one kind on every member."""
    numbering, ones, total = Numbering(structure, scenario), np.ones(len(structure.members)), 0j
    solution = Solution(numbering, scenario, {"one": ones})
    moved = solution.under_whole_loads([(kind, ones)])
    for at, (member, shape) in enumerate(zip(structure.members, numbering.shape_of, strict=True)):
        state = np.concatenate([moved[numbering.unknowns[at]], numbering.kinds_of_shapes[shape, :, None] == kind])
        values, places = solution.pieces.readings[numbering.first_readings[shape] :] @ state, numbering.places[shape]
        names = {"supports", "bearings", "foot", "hold"} & places.keys()
        if "base" in places:
            # A shoe has its whole force first.
            total += 1j * values[places["base"][0], 0] * np.exp(1j * member.heading)
        for name in names:
            first, spots, count = places[name]
            along, square = values[first : first + spots * count, 0].reshape(spots, count).sum(axis=0)[:2]
            total += (complex(square, along) if name == "hold" else complex(along, square)) * np.exp(
                1j * member.heading
            )
    return total


@pytest.mark.parametrize("seed", range(1100, 1155))
def test_reactions_balance_a_pressure_on_every_light(seed):
    rows = random_rows(seed)
    guard, bonded = guard_of(rows), bool(seed % 2)
    first = complex(*guard.legs[0].along[:2])
    if guard.run.system == "post":
        fittings = [part.placement for part in guard.parts("BottomFitting")]
        pairs = zip(fittings[::2], fittings[1::2], strict=True)
        faces = [complex(other.x - one.x, other.y - one.y) * guard.legs[0].height for one, other in pairs]
    else:
        faces = [
            complex(*guard.legs[each.leg].along[:2]) * each.sheet.width * each.sheet.height for each in guard.lights
        ]
    scenario = Scenario(cap_rail=bool(guard.rails[0]), handrail=bonded, bonded=bonded)
    found = reactions_in_plan(loaded_of(rows).guard.structure, scenario, "pressure")
    assert abs(found - 1j * sum(faces) / first) < 2e-3 * sum(map(abs, faces))


class Leaking(StandingLight):
    """A part of its load goes to the ground unseen."""

    def frame(self, scenario):
        frame = super().frame(scenario)
        frame.resist(frame.nodes[0].motion[:3], 5 * np.outer(SQUARE, frame.nodes[0].motion[1]))
        return frame


def test_a_piece_that_loses_load_is_caught():
    loaded = loaded_of([PLAIN | {"system": "spigot", "length": 120}])
    first, *rest = loaded.guard.structure.members
    leaking = first._replace(
        piece=Leaking(**{name: getattr(first.piece, name) for name in first.piece.__dataclass_fields__})
    )
    with pytest.raises(Unbalanced):
        forces.forces_on(replace(loaded.guard.structure, members=(leaking, *rest)), loaded.guard.sizes, loaded.studies)


def _wall(system, *rows):
    return [PLAIN | {"system": system, "cap_rail": "GR20"} | rows[0], *rows[1:]]


LONG = {
    "round two corners": _wall("standoff", {"length": 470, "start": "wall"}, *[{"length": 235, "turn": 90}] * 2),
    "a curve, with its hoop force": _wall("spigot", {"length": 1100, "radius": 2400, "start": "wall", "end": "wall"}),
    "a loop": _wall("post", {"length": 480}, *[{"length": 480, "turn": 90}] * 3),
}


@pytest.mark.parametrize("name", LONG)
def test_a_long_run_read_by_stretches_agrees_with_every_load_taken_one_by_one(name, monkeypatch):
    def solved():
        forces.forces_on.cache_clear()
        forces._numbering.cache_clear()
        return forces_of(LONG[name], run)

    run = checked(LONG[name])
    with monkeypatch.context() as patch:
        patch.setattr(stretches, "REACH", 1e9)
        whole = solved()
    by_stretches, greatest = solved(), {}
    for (_, part, quantity, _), value in whole.items():
        greatest[part, quantity] = max(value, greatest.get((part, quantity), 0.0))
    for key, value in whole.items():
        assert math.isclose(by_stretches[key], value, abs_tol=0.02 * greatest[key[1:3]] + 1e-3), key


def test_a_light_reads_the_same_on_the_mesh_that_it_shares():
    rows = [PLAIN | {"system": "shoe", "length": 132, "rise": 84, "glass": "13/16 SGP", "handrail": "1-1/2 tube"}]
    pieces = [each.piece for each in loaded_of(rows).guard.structure.members if isinstance(each.piece, StandingLight)]
    shared = next(each.pane for each in pieces if len(each.pane.meshed_for) > len(each.pane.brackets))
    own, together = solve_pane(shared._replace(meshed_for=())), solve_pane(shared)
    shared, alone = (each.read(np.eye(own.unit_loads, dtype=np.float32)) for each in (together, own))
    assert shared == pytest.approx(alone, rel=0.03, abs=1e-3 * float(alone.max()))
    assert together.at_ports.diagonal(6) == pytest.approx(own.at_ports.diagonal(6), rel=0.01)


def test_a_corner_post_sways_as_a_cantilever_does_under_its_moment():
    """M h^2 / 3 E I, whichever way it is pushed."""
    rows = [PLAIN | {"system": "post", "length": 192, "height": 42}, {"length": 120, "turn": 90}]
    ratios = []
    for post in (part for part in checked(rows).parts if part.kind == "post"):
        under_line = {check.id: check.demand for check in post.checks if check.load == "line"}
        ratios.append(under_line["post.deflection"] / under_line["post.bending"])
    assert max(ratios) < 1.05 * min(ratios)
