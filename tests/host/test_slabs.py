import numpy as np
import pytest
import shapely

import railbim
from railbim import InputError
from tests.host.hosts import Host, flight
from tests.host.paths import along, apart, opened, rows_of, tops_of


def edges(host, folder, **options):
    return railbim.trace(host.write(folder), origin="slabs", **options)


def assert_along(host, runs, *paths):
    assert len(runs) == len(paths)
    assert apart(tops_of(runs), host.in_project(np.vstack([along(each) for each in paths]))) < 6


def at(level, *corners):
    return [(x, y, level) for x, y in corners]


@pytest.mark.parametrize(("entity", "site"), [("IfcSlab", {}), ("IfcBeam", {"unit": 304.8, "turn": 31})])
def test_a_balcony_is_open_on_three_sides(entity, site, tmp_path):
    host = Host(**site)
    host.slab((0, 0, 4000, 1500), entity=entity)
    host.wall((-1000, 1500, 5000, 1800), foot=0, height=6000)
    layout = edges(host, tmp_path)
    assert_along(host, layout.runs, at(3000, (0, 1500), (0, 0), (4000, 0), (4000, 1500)))
    first, _, last = rows_of(layout)
    assert (first["start"], last["end"], first["drop"], first["offset"]) == ("wall", "wall", "right", "edge")
    assert (first["height_mm"], first["substrate_thickness_mm"]) == ("", "200")
    assert opened(layout, tmp_path).runs[0].storey == "Level 2"


def enclosed(host, outline):
    host.slab(outline)
    host.wall(shapely.box(*outline.bounds).difference(shapely.box(*outline.bounds).buffer(-200)))


def test_a_void_is_guarded_but_not_where_the_stair_arrives(tmp_path):
    host = Host()
    enclosed(host, shapely.box(-3000, -3000, 9000, 6000).difference(shapely.box(0, 0, 5000, 3000)))
    host.solids("IfcStairFlight", flight((520, 1060, 200), (5000, 1060, 3000), 15))
    (run,) = edges(host, tmp_path).runs
    assert_along(host, [run], at(3000, (5000, 2000), (5000, 3000), (0, 3000), (0, 0), (5000, 0), (5000, 1000)))
    # Clockwise, with the void on the right.
    assert run.legs[0].start[:2] == pytest.approx((5000, 1000), abs=3)


def test_a_round_void_is_a_loop_of_arcs(tmp_path):
    host = Host()
    enclosed(host, shapely.box(-5000, -5000, 5000, 5000).difference(shapely.Point(0, 0).buffer(2000, quad_segs=12)))
    (run,) = edges(host, tmp_path).runs
    assert run.closed
    assert [leg.radius for leg in run.legs] == pytest.approx([-2000] * len(run.legs), abs=5)


@pytest.mark.parametrize(("fall", "open_edges"), [(750, 0), (775, 1)])
def test_a_fall_of_over_30_in_needs_a_guard(fall, open_edges, tmp_path):
    host = Host(storeys=[("Ground", 0)])
    host.slab((-5000, -5000, 5000, 5000), top=0)
    host.slab((0, 0, 2000, 2000), top=fall)
    if open_edges:
        assert_along(host, edges(host, tmp_path).runs, at(fall, (0, 0), (2000, 0), (2000, 2000), (0, 2000), (0, 0)))
    else:
        with pytest.raises(InputError, match="No floor has an open edge"):
            edges(host, tmp_path)


def test_a_joint_a_step_and_a_window_are_not_open_but_a_low_kerb_is(tmp_path):
    host = Host()
    host.slab((0, 0, 3000, 3000))
    host.slab((3020, 0, 6000, 3000))
    host.slab((0, 3000, 6000, 5000), top=2850)
    host.wall((0, 5000, 6000, 5200), foot=2850)
    host.wall((-200, 0, 0, 5000), foot=2850)
    host.wall((6250, 0, 6280, 5000), foot=2850, entity="IfcWindow")
    host.wall((0, 0, 6000, 150), height=300)
    assert_along(host, edges(host, tmp_path).runs, at(3000, (0, 0), (6000, 0)))


def test_a_roof_is_left_alone(tmp_path):
    host = Host()
    host.slab((0, 0, 3000, 3000))
    host.slab((0, 0, 3000, 3000), top=6000).PredefinedType = "ROOF"
    assert {round(leg.start[2]) for run in edges(host, tmp_path).runs for leg in run.legs} == {3000}
