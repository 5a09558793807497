import itertools
import math
from collections import Counter
from dataclasses import replace

import ezdxf
import ezdxf.bbox
import numpy as np
import pytest

import railbim
from railbim.core.about import DISCLAIMER
from tests.exporters.deliverables import AWKWARD_NAMES, awkward, raked, terrace

MILLIMETRES_BY_INSUNITS = {1: 25.4, 4: 1.0}


def read_back(model, folder):
    railbim.export(model, folder / "job.dxf")
    return ezdxf.readfile(folder / "job.dxf")


def words(entities):
    return [line for each in entities if each.dxftype() == "MTEXT" for line in each.plain_text(split=True, fast=False)]


def on_layer(group, layer):
    return [entity for entity in group if entity.dxf.layer == layer]


def ordered(rows):
    return np.array(sorted(set(rows), key=lambda row: np.round(row, 2).tolist()))


@pytest.fixture(scope="module", params=[terrace, raked])
def drawn(request, tmp_path_factory):
    return request.param(), read_back(request.param(), tmp_path_factory.mktemp("dxf"))


def test_it_is_sound_and_in_the_models_units(drawn):
    model, drawing = drawn
    audit = drawing.audit()
    assert not audit.errors and not audit.fixes
    assert drawing.header["$INSUNITS"] == {"us": 1, "si": 4}[model.units]
    assert sum(DISCLAIMER in line for line in words(drawing.modelspace())) == 1


def test_outlines_and_holes_are_those_of_the_solids(drawn):
    model, drawing = drawn
    scale = MILLIMETRES_BY_INSUNITS[drawing.header["$INSUNITS"]]
    lights = {part.mark: part.component for part in model.parts if part.kind == "light"}
    assert {name.upper() for name, _ in drawing.groups} == set(lights)
    assert len(drawing.modelspace().query('*[layer=="OUTLINE"]')) == len(lights)
    drilled = 0
    for mark, light in lights.items():
        (outline,) = on_layer(drawing.groups.get(mark), "OUTLINE")
        corners = np.array(outline.get_points("xy")) * scale
        face = light.solid().faces("<Y")
        assert outline.closed
        cut = ordered(map(tuple, corners - corners[0]))
        assert cut == pytest.approx(ordered((each.X, each.Z) for each in face.outerWire().Vertices()), abs=1e-4)
        circles = [each.dxf for each in on_layer(drawing.groups.get(mark), "HOLES")]
        holes = [(*(np.array(each.center.vec2) * scale - corners[0]), each.radius * scale) for each in circles]
        rims = [wire.Edges()[0] for wire in face.innerWires()]
        bored = [(rim.arcCenter().x, rim.arcCenter().z, rim.radius()) for rim in rims]
        assert ordered(holes) == pytest.approx(ordered(bored), abs=1e-4)
        drilled += len(holes)
    assert drilled


def test_dimensions_read_the_lights_size_and_captions_its_count(drawn):
    model, drawing = drawn
    scale = MILLIMETRES_BY_INSUNITS[drawing.header["$INSUNITS"]]
    lights = [part for part in model.parts if part.kind == "light"]
    counts = Counter(part.mark for part in lights)
    for mark, light in {part.mark: part.component for part in lights}.items():
        group = drawing.groups.get(mark)
        read = [float(words(each.get_geometry_block())[0]) * scale for each in on_layer(group, "DIMENSIONS")]
        for size in filter(None, (light.width, light.height, light.slope * light.width, *sum(light.holes[:1], ()))):
            assert any(math.isclose(each, abs(size), abs_tol=0.051) for each in read), (mark, size)
        assert any(line.startswith(f"{mark}: {counts[mark]} required") for line in words(group))


def test_no_drawing_overlaps_another(drawn):
    boxes = [ezdxf.bbox.extents(group) for _, group in drawn[1].groups]
    assert not any(one.has_overlap(other) for one, other in itertools.combinations(boxes, 2))


def test_a_failing_light_says_so(tmp_path):
    mark = next(part.mark for part in terrace().parts if part.kind == "light" and part.run == "Mezzanine")
    assert f"{mark}: 3 required (3 FAIL)" in words(read_back(terrace(), tmp_path).groups.get(mark))


def test_names_stay_text(tmp_path):
    lines = words(read_back(awkward(), tmp_path).modelspace())
    assert {f"For {name[:40]}" for name in AWKWARD_NAMES} <= set(lines)
    assert b"%%c" not in (content := (tmp_path / "job.dxf").read_bytes()) and rb"\U+" not in content


def test_holes_of_two_sizes_are_drawn_and_listed(tmp_path):
    model = terrace()
    part = next(part for part in model.parts if part.kind == "light" and part.component.holes)
    light = replace(
        part.component, holes=((127, 127), (508, 127)), hole_diameter=19.05, bracket_holes=((254, 762, 25.4),)
    )
    run = replace(model.runs[0], parts=(replace(part, component=light),))
    space = read_back(replace(model, runs=(run,), units="us"), tmp_path).modelspace()
    assert sorted(each.dxf.radius for each in space.query("CIRCLE")) == pytest.approx([0.375, 0.375, 0.5])
    assert {
        "2 holes of 0.75, from the bottom left corner:",
        "1 hole of 1, from the bottom left corner:",
        "x 10, z 30",
    } <= set(words(space))
