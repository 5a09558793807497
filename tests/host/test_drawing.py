import math
import random

import ezdxf
import numpy as np
import pytest

import railbim
from railbim import InputError
from railbim.host.tracing import drawing
from tests.host.hosts import arc
from tests.host.paths import along, apart, opened, rows_of, tops_of

ON = {"dxfattribs": {"layer": "A-Guard"}}


@pytest.fixture
def document():
    made = ezdxf.new(units=4)
    made.modelspace().add_line((0, 0), (0, 90_000), dxfattribs={"layer": "Grid"})
    return made


def traced(document, folder, **options):
    document.saveas(folder / "plan.dxf")
    return railbim.trace(folder / "plan.dxf", **{"layers": "a-guard"} | options)


@pytest.mark.parametrize(("code", "size"), [(1, 25.4), (2, 304.8), (4, 1), (6, 1000)])
def test_a_polyline_with_bulges_comes_in_its_own_units(code, size, document, tmp_path):
    document.units, quarter = code, math.tan(math.pi / 8)
    corners = [(0, 0, 0), (3000, 0, quarter), (5000, 2000, -quarter), (7000, 4000, 0)]
    line = document.modelspace().add_lwpolyline([(x / size, y / size, b) for x, y, b in corners], "xyb", **ON)
    line.dxf.elevation = 3000 / size
    layout = traced(document, tmp_path, storey="Level 2")
    rows = [[row[name] for name in ("x2_mm", "y2_mm", "z2_mm", "radius_mm")] for row in rows_of(layout)]
    assert rows == [["3000", "0", "3000", ""], ["5000", "2000", "3000", "2000"], ["7000", "4000", "3000", "-2000"]]
    assert opened(layout, tmp_path).runs[0].storey == "Level 2"


def test_loose_lines_and_arcs_are_joined_in_any_order_and_direction(tmp_path):
    path = [(0, 0, 0), (1000, 0, 0), *arc((3000, 1000), 1000, -90, 90, (0, 0), 60), (0, 2000, 0)]
    for seed in range(6):
        chance, document = random.Random(seed), ezdxf.new(units=4)
        lines = [
            [(0, 0), (1000, 0)],
            [(1000, 0), (3000, 1)],
            [(3000, 2000), (0, 2000)],
            [(3000, 2000), (0, 2000)],
            None,
        ]
        for ends in chance.sample(lines, len(lines)):
            if ends:
                document.modelspace().add_line(*chance.sample(ends, 2), **ON)
            else:
                document.modelspace().add_arc((3000, 1000), 1000, -90, 90, **ON)
        (run,) = traced(document, tmp_path).runs
        assert len(run.legs) == 4
        assert apart(tops_of([run]), along(path)) < 4


def test_mirrored_arcs_blocks_circles_and_splines(document, tmp_path):
    space = document.modelspace()
    document.blocks.new("Bay").add_arc((0, 0), 1500, 0, 90)
    space.add_blockref("Bay", (10_000, 0), dxfattribs={"layer": "A-Guard", "xscale": -1})
    space.add_circle((20_000, 0), 1000, **ON)
    space.add_ellipse((30_000, 0), (2000, 0), 1, 0, math.pi / 2, **ON)
    space.add_text("Guard", **ON)
    layout = traced(document, tmp_path)
    arcs = [((10_000, 0), 1500, 90, 180), ((20_000, 0), 1000, 0, 360), ((30_000, 0), 2000, 0, 90)]
    for run, each in zip(layout.runs, arcs, strict=True):
        assert apart(tops_of([run]), along(arc(*each, (0, 0), 200))) < 4
    assert [(len(run.legs), run.closed) for run in layout.runs] == [(1, False), (3, True), (1, False)]
    assert [each.what for each in layout.skipped] == ["1 TEXT"]


def test_a_3d_polyline_slopes(document, tmp_path):
    document.modelspace().add_polyline3d([(0, 0, 0), (2800, 0, 1750), (4000, 0, 1750)], **ON)
    rows = rows_of(traced(document, tmp_path, settings={"riser": "175 mm"}))
    assert [(row["z2_mm"], row["riser"]) for row in rows] == [("1750", "175 mm"), ("1750", "")]


def test_units_and_a_layer_are_asked_for_and_never_guessed(document, tmp_path):
    document.modelspace().add_line((0, 0), (10, 0), **ON)
    document.units = 0
    with pytest.raises(InputError, match=r"does not say what its units are. Give them with --units"):
        traced(document, tmp_path)
    assert rows_of(traced(document, tmp_path, units="ft"))[0]["x2_mm"] == "3048"
    with pytest.raises(InputError, match=r"several layers.*A-Guard, Grid"):
        traced(document, tmp_path, layers=())
    with pytest.raises(InputError, match="Did you mean `A-Guard`"):
        traced(document, tmp_path, layers="guard")


def test_blocks_that_multiply_or_hold_themselves_are_refused_unexploded(document, tmp_path):
    document.blocks.new("0").add_line((0, 0), (1000, 0))
    for depth in range(1, 12):
        block = document.blocks.new(str(depth))
        for _ in range(10):
            block.add_blockref(str(depth - 1), (0, 0))
    document.modelspace().add_blockref("11", (0, 0), **ON)
    with pytest.raises(InputError, match="over the limit of 2,000,000 entities"):
        traced(document, tmp_path)
    document.blocks["0"].add_blockref("11", (0, 0))
    with pytest.raises(InputError, match="damaged"):
        traced(document, tmp_path)


def test_a_drawing_that_is_too_large_or_damaged_gets_a_plain_message(document, tmp_path, monkeypatch):
    document.modelspace().add_lwpolyline([(0, 0), (3000, 0), (3000, 2000)], **ON)
    traced(document, tmp_path)
    path = tmp_path / "plan.dxf"
    whole = path.read_bytes()
    for content in (
        b"",
        b"run,system\n",
        whole[: len(whole) // 2],
        whole.replace(b"3000.0", b"nan"),
        np.ones(99).tobytes(),
    ):
        path.write_bytes(content)
        with pytest.raises(InputError, match=r"plan.dxf: The drawing (is damaged|cannot be read)"):
            railbim.trace(path, layers="A-Guard")
    monkeypatch.setattr(drawing, "MOST_BYTES", 100)
    with pytest.raises(InputError, match="over the limit"):
        railbim.trace(path)
