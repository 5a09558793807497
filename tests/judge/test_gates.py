"""Gates beside the whole-run CalculiX model, on its stored runs."""

import json
import lzma
from collections import defaultdict
from functools import cache

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from railbim.analysis.solved_pane import stress_field
from tests.judge import gates
from tests.judge.ccx import needs_calculix
from tests.judge.comparison import NEGLIGIBLE, Pair, family_of
from tests.judge.layouts import checked
from tests.judge.ours import loaded_of

_FORCES = {"force across": "across", "force along": "along", "force vertical": "vertical"}
_NAMES = {
    "light": {"deflection": "deflection"},
    "hinge": _FORCES,
    "latch": {"force across": "across"},
    "spigot": _FORCES | {"force vertical": "pull", "moment": "moment"},
    "post": {"moment": "moment", "moment along": "racking", "deflection": "deflection"},
}


@cache
def stored():
    return json.loads(lzma.decompress(gates.FILE.read_bytes()))


def _leaf_stress(loaded, placed, forces):
    """At the judge's places. Only a spread load has the same worst arrangement there as at the bolts."""
    places, shapes = (
        np.transpose(gates.leaf_places(gates.leaf_sheet(placed.component))),
        loaded.shapes(placed.reads[0].gauges[0]),
    )
    for state, weights in zip(forces.loading.states, shapes, strict=True):
        if state.case in ("line", "wind") and weights.any():
            x, z, stress = stress_field(forces.site.pane._replace(halvings=1), weights)
            yield RegularGridInterpolator((x[:, 0], z[0]), stress, bounds_error=False, fill_value=None)(places).max()
        else:
            yield 0.0


def ours(rows, run):
    loaded, found = loaded_of(rows), defaultdict(float)
    for placed, part in zip(loaded.guard.parts, run.parts, strict=True):
        forces = loaded.forces(placed)[0]
        column = dict(zip(forces.names, forces.table.T, strict=True))
        read = {quantity: column[name] for quantity, name in _NAMES.get(part.kind, {}).items()}
        if part.kind == "light" and "Gate" in part.stretch.facts:
            # An open leaf takes no load that bends it.
            read["deflection"] = read["deflection"][:-1] * [each.case != "gate" for each in forces.loading.states]
            read["stress"] = list(_leaf_stress(loaded, placed, forces))
        elif part.kind == "light":
            read["stress"] = column["support"]
        for quantity, values in read.items():
            for (situation, case), value in zip(forces.loading.states, values, strict=False):
                if value and not situation.doubts:
                    key = "open" if "gate open" in situation.name else "shut", part.id, quantity, case
                    found[key] = max(found[key], value)
    return found


def _is_modelled(run, part, quantity, case):
    if "/light-" in part and case == "vertical":
        # That load is in the plane of the glass.
        return False
    # Beyond a gate's posts the judge has no glass, so it cannot tell what else moves them.
    return run.system != "post" or case == "gate" or not ("/post-" in part or quantity == "deflection")


def compared(name):
    """Each value that is not small beside the greatest of its family, on that part under that load."""
    run, judged = checked(gates.RUNS[name]), stored()[name]
    moved = "The parts of this run have moved. Run python -m tests.judge.gates"
    assert np.allclose(gates.GatedGuard(run).outline(), judged["outline"], rtol=0, atol=1), moved
    theirs, found = (
        {tuple(key.split("|")): value for key, value in judged["values"].items()},
        ours(gates.RUNS[name], run),
    )
    for values in (theirs, found):
        # Open is any angle, which includes shut.
        for (state, *rest), value in list(values.items()):
            if state == "shut" and rest[-1] == "gate":
                values["open", *rest] = max(value, values.get(("open", *rest), 0.0))
    greatest = defaultdict(float)
    for (_, part, quantity, case), value in theirs.items():
        greatest[part, family_of(quantity), case] = max(greatest[part, family_of(quantity), case], value)
    pairs = (
        Pair(*key, found[key], value, greatest[key[1], family_of(key[2]), key[3]])
        for key, value in theirs.items()
        if key in found and _is_modelled(run, *key[1:])
    )
    return [pair for pair in pairs if pair.theirs >= NEGLIGIBLE * pair.governing]


@pytest.mark.parametrize("name", gates.RUNS)
def test_each_part_is_rated_for_what_the_judge_finds(name):
    pairs = compared(name)
    assert {"light", "hinge", "latch"} <= {pair.kind for pair in pairs}
    assert {"gate", "wind", "point", "line", "vertical"} <= {pair.case for pair in pairs}
    # A thick solid's twisting stress dies out at a free edge, and a thin plate's does not. Ours is the higher.
    beyond = [pair for pair in pairs if not pair.agrees]
    assert [pair for pair in beyond if not (pair.quantity == "stress" and 1 < pair.ratio < 1.17)] == []
    assert len(beyond) <= 1


@needs_calculix
def test_solving_a_run_again_gives_what_is_stored():
    name = "between posts"
    assert gates.solve(name)["values"] == pytest.approx(stored()[name]["values"], rel=2e-3, abs=1.0)
