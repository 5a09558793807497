"""The run's mechanics against limits that statics or a closed form gives."""

import math

import numpy as np
import pytest

from railbim.analysis import windows
from railbim.analysis.frame import UNYIELDING, Bay, End, Frame, Rail
from railbim.analysis.pane import Pane, solve_pane
from railbim.analysis.sharing import share_loads
from railbim.analysis.supports import ClampedEdge, PointSprings
from tests.guards import INCH, POUND

GR20 = Rail(27e6 * 0.174 * POUND * INCH**2, 27e6 * 0.473 * POUND)
FREE, HELD = (0.0, 0.0), (UNYIELDING, UNYIELDING)


def bay(width=48, thickness=0.69, turn=0.0, slope=0.0):
    columns = (width * INCH / 6, width * INCH * 5 / 6)
    springs = PointSprings(columns, (2 * INCH, 6 * INCH), 21300 * POUND / INCH, 0.375 * INCH, 1.5)
    solved = solve_pane(Pane(width * INCH, 50 * INCH, slope, thickness * INCH, springs))
    return Bay(solved, INCH / 4, INCH / 4, math.radians(turn), 200.0)


def peaks(shares):
    return np.array([[effect.glass.stress for effect in share] for share in shares])


def light_forces(bays, rail, ends, node):
    frame = Frame(bays, rail, ends)
    moved = frame.solve(np.eye(frame.nodes)[:, [node]])
    return [frame.on_light(index, moved)[0].sum() for index in range(len(bays))], frame, moved


def test_a_rail_of_no_stiffness_leaves_each_light_alone():
    bays = [bay(36), bay(48), bay(60)]
    limp = share_loads(bays, Rail(GR20.bending * 1e-12, GR20.axial), FREE)
    assert peaks(limp) == pytest.approx(peaks(share_loads(bays, None, FREE)), rel=1e-3)


def test_a_rigid_rail_shares_by_statics():
    forces, _, _ = light_forces([bay()] * 3, Rail(GR20.bending * 1e5, GR20.axial), (End(), End()), node=11)
    assert forces == pytest.approx([1 / 3] * 3, rel=2e-3)


def test_a_rigid_rail_shares_an_end_load_by_the_lever_rule():
    """Each light is a spring, and also resists the rail's turning about its own middle."""
    one = bay()
    stiffness, x = one.solved.edge_stiffness, one.solved.pane.stations - 24 * INCH
    spring, turning, pitch = stiffness.sum(), x @ stiffness @ x, 48.5 * INCH
    turn = (pitch + 24 * INCH) / (2 * spring * pitch**2 + 3 * turning)
    forces, _, _ = light_forces([one] * 3, Rail(GR20.bending * 1e5, GR20.axial), (End(), End()), node=0)
    assert forces == pytest.approx([1 / 3 + side * spring * pitch * turn for side in (1, 0, -1)], abs=2e-3)


def test_a_rigid_rail_held_at_both_ends_is_a_simple_beam():
    rigid = Rail(GR20.bending * 1e5, GR20.axial)
    forces, frame, moved = light_forces([bay()] * 3, rigid, (End(UNYIELDING), End(UNYIELDING)), node=11)
    assert forces == pytest.approx([0] * 3, abs=2e-3)
    assert frame.end_forces(moved)[:, 0] == pytest.approx([0.5, 0.5], abs=2e-3)
    assert frame.rail_moments(moved).max() == pytest.approx(145 * INCH / 4, rel=3e-3)


def test_a_stiffer_light_takes_more():
    forces, _, _ = light_forces([bay(thickness=0.47), bay(), bay(thickness=0.9)], GR20, (End(), End()), node=11)
    assert forces[2] > forces[0] > 0
    assert sum(forces) == pytest.approx(1)


def test_a_long_run_is_a_beam_on_an_elastic_foundation():
    """Hetenyi's infinite beam under a point load, with Pasternak's second parameter for the lights' twist."""
    solved = solve_pane(Pane(10 * INCH, 60 * INCH, 0.0, 0.47 * INCH, ClampedEdge(1e12, 0.75 * INCH, 12 * INCH)))
    rail = Rail(10 * GR20.bending, GR20.axial)
    middle = share_loads([Bay(solved, 3, 3)] * 121, rail, FREE)[60].point
    x, pitch = solved.pane.stations - 5 * INCH, 10 * INCH + 6
    spring, twist = solved.edge_stiffness.sum() / pitch, x @ solved.edge_stiffness @ x / pitch
    squared = (spring / (4 * rail.bending)) ** 0.5
    decay = (squared + twist / (4 * rail.bending)) ** 0.5
    assert middle.rail_moment == pytest.approx(1 / (4 * decay), rel=0.02)
    assert middle.glass.deflection == pytest.approx(squared / (2 * spring * decay), rel=0.02)


def test_a_mirrored_run_gives_mirrored_results():
    forward = [bay(36), bay(48, 0.47), bay(42, turn=60), bay(30, slope=0.5)]
    backward = [bay(30, slope=-0.5), bay(42), bay(48, 0.47, turn=-60), bay(36)]
    one, other = share_loads(forward, GR20, (True, False)), share_loads(backward, GR20, (False, True))
    assert peaks(one) == pytest.approx(peaks(other)[::-1], rel=2e-3)


def test_a_vanishing_turn_gives_the_straight_run():
    straight = peaks(share_loads([bay()] * 4, GR20, FREE))
    assert peaks(share_loads([bay(), bay(), bay(turn=0.05), bay()], GR20, FREE)) == pytest.approx(straight, rel=1e-3)


def test_a_sharper_corner_restrains_more():
    deflections = [
        share_loads([bay(), bay(), bay(turn=turn), bay()], GR20, FREE)[1].point.glass.deflection for turn in (0, 20, 90)
    ]
    assert deflections == sorted(deflections, reverse=True)


def test_the_rail_never_helps_under_wind():
    bays = [bay(30), bay(60), bay(30, turn=90)]
    tied, alone = share_loads(bays, GR20, HELD), share_loads(bays, None, HELD)
    assert all(
        one.wind.glass.stress >= other.wind.glass.stress * (1 - 1e-9) for one, other in zip(tied, alone, strict=True)
    )


@pytest.mark.parametrize("held", [FREE, HELD, None])
def test_solving_by_windows_agrees_with_solving_whole(held, monkeypatch):
    bays = [bay(turn=90 * (index % 10 == 0)) for index in range(40)]
    by_windows = peaks(share_loads(bays, GR20, held))
    monkeypatch.setattr(windows, "_CORE", 1000)
    assert by_windows == pytest.approx(peaks(share_loads(bays, GR20, held)), rel=0.01)


def test_windows_keep_the_hoop_force_of_a_long_curve(monkeypatch):
    def racking():
        return np.array([share.wind.glass.along.max() for share in share_loads([bay(turn=1.15)] * 50, GR20, HELD)])

    by_windows = racking()
    monkeypatch.setattr(windows, "_CORE", 1000)
    assert by_windows.max() >= 0.97 * racking().max()
