"""Two sittings at FreeCAD's real window. What it showed is compared with `railbim.load` of the same guards."""

import re
import shutil

import ifcopenshell
import numpy as np
import pytest
from PIL import Image

import railbim
from railbim import Segment
from railbim.layout.columns import COLUMNS, POSITION
from railbim.model.colours import VERDICT_COLOURS
from railbim.model.findings import findings_of
from tests.freecad.window import ABSENT, FREECADS, ROOT, Window
from tests.host.hosts import Host, lofted

pytestmark = [pytest.mark.skipif(bool(ABSENT), reason=str(ABSENT)), pytest.mark.solids, pytest.mark.outside]
GREY = [0.62] * 3
# A share of a picture that is less than one thin line.
NONE = 0.0002
FACTS = "steel,1/2 in,2 in,right,walkway,0,0"
LAYOUT = f"""\
run,system,x1_ft,y1_ft,z1_ft,length,turn,glass,max_width_in,supports,pair_spacing_in,start,end,\
substrate,substrate_thickness,edge_distance,drop,below,wind_psf,sds,Cost
Balcony,standoff,0,0,12,5 ft,-90,1-1/16 SGP,30,2,8,wall,,{FACTS},SECRET-9
,,,,,7 ft,90,,,,,,wall
Mezzanine,standoff,12,-5,12,10 ft,,1/2,66,2,4,wall,wall,{FACTS}
"""
CATALOGUE = '[rail.mine]\nlike = "GR20"\nsource = "Our test"\n'


def run_of(path, name):
    return next(run for run in railbim.load(path).runs if run.id == name)


def assert_shows(seen, run):
    """Every part, in place, with its solid, its verdict and its colour; and the run's line."""
    assert (seen["verdict"], seen["label"]) == (run.status, f"{run.id} {run.status}")
    assert set(seen["parts"]) == {run.id, *(part.id for part in run.parts)}
    for each in (run, *run.parts):
        found = seen["parts"][each.id]
        assert found["verdict"] == each.status and found["label"].endswith(each.status)
        assert found["colour"] == pytest.approx(VERDICT_COLOURS[each.status], abs=0.01)
    for part in run.parts:
        found, solid = seen["parts"][part.id], part.solid()
        assert found["volume"] == pytest.approx(solid.Volume(), rel=1e-3)
        assert np.allclose(found["centre"], solid.Center().toTuple(), atol=0.1), part


def assert_unchecked(seen):
    assert seen["verdict"] == "UNCHECKED" and "UNCHECKED" in seen["label"]
    assert {(part["verdict"], *part["colour"]) for part in seen["parts"].values()} == {("UNCHECKED", *GREY)}


def share_of(picture, channel):
    """Of the 3D view's middle, the share in which one of red, green and blue stands well above the others."""
    pixels = np.asarray(Image.open(picture).convert("RGB"), int)[230:850, 360:1020]
    others = np.delete(pixels, channel, axis=2).max(axis=2)
    return (pixels[..., channel] > others + 25).mean()


@pytest.mark.parametrize("program", FREECADS, ids=str)
def test_a_job_is_opened_drawn_edited_sized_saved_and_reopened(program, tmp_path):
    """One test, since the tests of a parallel run would each start FreeCAD for a shared fixture."""
    (tmp_path / "job.csv").write_text(LAYOUT)
    (tmp_path / "bad.csv").write_text("run,system,length\nA,shoe,twelve\n")
    (tmp_path / "bare.csv").write_text("run,system,length,cap_rail\nBare,shoe,6,mine\n")
    (tmp_path / "own.toml").write_text(CATALOGUE)
    (tmp_path / "theirs.ifc").write_text("The architect's")
    shutil.copy(ROOT / "tests" / "released" / "2" / "two_guards.FCStd", tmp_path)
    window = Window(tmp_path, program)
    first, second = window.play("working"), window.play("returning")
    for check in (opening, panel, sizing, typing, hiding, losing_railbim, exporting, drawing, on_a_slab):
        check(first, tmp_path)
    returning(first, second, tmp_path)
    from_release_2(second, tmp_path)
    with_no_window(tmp_path, window)


@pytest.mark.parametrize("program", FREECADS, ids=str)
def test_guards_drawn_on_an_ifc_model_face_the_drop_and_outlast_changes_to_its_tree(program, tmp_path):
    host, balconies = Host(), []
    for west, form in ((0, "surface"), (4000, "tessellated"), (8000, "surface")):
        # Anticlockwise from above, so that the drop is on the right.
        corners = [(west, 0, 3000), (west, -900, 3000), (west + 2000, -900, 3000), (west + 2000, 0, 3000)]
        host.solids("IfcSlab", [lofted([(x, y, 2800) for x, y, _ in corners], corners)], form, "Balcony")
        balconies.append(corners)
    host.write(tmp_path)
    noted = Window(tmp_path, program).play("on_ifc")
    if "absent" in noted:
        pytest.skip(f"FreeCAD {noted['version']} has no native IFC, or no IfcOpenShell")
    assert "Load Shape" in noted["no shape"]
    runs = [drawn(f"Guard {number}", *corners, offset="edge") for number, corners in enumerate(balconies, 1)]
    for seen, slabs_in_the_tree, count in ((noted["expanded"], 3, 3), (noted["collapsed"], 0, 1)):
        assert (seen["solids"], seen["slabs in the tree"], seen["elements"]) == (0, slabs_in_the_tree, 3)
        for guard, run in zip(seen["drawn"] + seen["afterwards"], runs[:count] * 2, strict=True):
            assert_shows(guard, run)


def with_no_window(folder, window):
    script = "g = App.open('job.FCStd').Guard; print(g.Verdict); g.Height = '30 in'; g.recompute(); print(g.Verdict)"
    (folder / "edit.py").write_text(f"import FreeCAD as App; {script}")
    said = window.unseen("edit.py")
    assert re.findall("PASS|FAIL|REVIEW|UNCHECKED", said) == [run_of(folder / "out.csv", "Balcony").status, "UNCHECKED"]


def opening(noted, folder):
    message, documents = noted["bad file"]
    assert "row 2, column length" in message and documents == []
    for run in railbim.load(folder / "job.csv").runs:
        seen = noted["opened"][run.id]
        assert_shows(seen, run)
        pieces = {seen["parts"][part.id]["piece"] for part in run.parts}
        assert len(pieces) <= len({(part.component, part.status) for part in run.parts}) < len(run.parts) / 2
    assert noted["tree"]["job"] == ["Guards"]
    assert noted["tree"]["Guards"] == [seen["label"] for seen in noted["opened"].values()]
    assert set(noted["tree"]["Mezzanine FAIL"]) == {part["label"] for part in seen["parts"].values()}
    assert share_of(folder / "opened.png", 0) > 0.01 and share_of(folder / "opened.png", 1) > 0.002


def panel(noted, folder):
    model = railbim.load(folder / "job.csv")
    listed = [
        [str(each.check.status), run.id, each.headline.show("us")] for run in model.runs for each in findings_of(run)
    ]
    assert sorted(noted["rows"]) == sorted(listed)
    run = model.runs[1]
    worst = findings_of(run)[0]
    assert set(noted["clicked"]["selected"]) == {part.id for part in worst.parts}
    assert noted["clicked"]["zoom"] > 1.3
    light = next(part for part in run.parts if part.name == "light-1")
    words = [each for check in light.checks for each in (check.formula.show("us"), check.source)]
    assert all(each in noted["details"] for each in (*words, run.remedies[-1].show("us")))
    # FreeCAD's own colour for what is selected would make this failing light green.
    assert share_of(folder / "selected.png", 1) < 0.02


def sizing(noted, folder):
    sized = noted["sized"]
    assert sized["verdict"] != "FAIL" and sized["steps"] == 1 and "glass from 1/2" in sized["said"]
    assert_shows(sized, railbim.load([Segment(**{k: v for k, v in sized["cells"].items() if v})]).runs[0])
    assert_shows(noted["Undo"], run_of(folder / "job.csv", "Mezzanine"))
    assert noted["Undo"]["steps"] == 0
    assert (noted["Redo"]["cells"], noted["Redo"]["verdict"]) == (sized["cells"], sized["verdict"])


def typing(noted, folder):
    mistyped = noted["mistyped"]
    assert_unchecked(mistyped)
    assert share_of(folder / "mistyped.png", 1) < NONE
    assert list(mistyped["alerts"]) == ["GlassAlert"] and "`13/17`" in mistyped["alerts"]["GlassAlert"]
    assert mistyped["editor"][mistyped["editor"].index("Glass") + 1] == "Glass Alert"
    (folder / "thin.csv").write_text(LAYOUT.replace("1-1/16 SGP", "3/8"))
    assert_shows(noted["retyped"], run_of(folder / "thin.csv", "Balcony"))
    assert noted["retyped"]["verdict"] == "FAIL" and "GlassAlert" not in noted["retyped"]["alerts"]
    assert_shows(noted["restored"], run_of(folder / "job.csv", "Balcony"))
    assert [noted[each]["steps"] for each in ("mistyped", "retyped", "restored")] == [1, 2, 3]
    before, during, after = (share_of(folder / f"{each}-edit.png", 1) for each in ("before", "mid", "after"))
    assert during < before / 20 and after == pytest.approx(before, rel=0.2)


def hiding(noted, folder):
    assert noted["visible"] == [[[False], [False]], [[True], [True]], [[False], [True]], [[True], [True]]]
    assert share_of(folder / "hidden.png", 0) < NONE and share_of(folder / "hidden.png", 1) < NONE


def losing_railbim(noted, folder):
    assert share_of(folder / "waiting.png", 1) < NONE and share_of(folder / "killed.png", 1) < NONE
    assert_unchecked(noted["killed"])
    assert noted["killed"]["said"].startswith("railbim has stopped.")
    assert_shows(noted["rechecked"], run_of(folder / "out.csv", "Balcony"))


def exporting(noted, folder):
    model = railbim.load(folder / "out.csv", project="job")
    assert model.runs[0].height == pytest.approx(43 * 25.4)
    guids = {each.GlobalId for each in ifcopenshell.open(folder / "out.ifc").by_type("IfcElement")}
    assert guids == {each.guid for each in (*model.runs, *model.parts)}
    assert "Mezzanine" in (folder / "out.html").read_text("utf-8")
    assert "The verdict is FAIL." in noted["exported"]
    assert noted["said elsewhere"] == noted["said after an edit"] == ""
    # Its only fault is its height, which is no part's.
    assert {part["verdict"] for part in noted["too low"]["parts"].values()} == {"FAIL"}
    private = {
        name: "SECRET-9" in (folder / name).read_text("utf-8") for name in ("out.ifc", "out.html", "carried.ifc")
    }
    assert private == {"out.ifc": False, "out.html": False, "carried.ifc": True}
    assert "did not write" in noted["theirs.ifc"] and (folder / "theirs.ifc").read_text() == "The architect's"


def drawn(name, *points, **cells):
    rows = [dict(zip(("x2", "y2", "z2"), point, strict=True)) for point in points[1:]]
    rows[0] |= dict(zip(("x1", "y1", "z1"), points[0], strict=True), run=name, system="standoff", **cells)
    return railbim.load([Segment(**row) for row in rows], units="mm").runs[0]


def drawing(noted, folder):
    assert noted["nothing selected"].startswith("Select a wire")
    first = drawn("Guard 1", (0, 0, 0), (2000, 0, 0), (2000, 1500, 0))
    assert_shows(noted["drawn"], first)
    assert_shows(noted["moved"], drawn("Guard 1", (500, 0, 3000), (2500, 0, 3000), (2500, 1500, 3000)))
    assert noted["shown after undo"] == [len(first.parts) + 1, 0, len(first.parts) + 1]
    assert_shows(noted["redrawn"], first)
    assert_unchecked(noted["no path"])
    assert "The path is gone" in noted["no path"]["alerts"]["PathAlert"]
    assert noted["left after deleting"] == ["Guards"]
    assert_shows(noted["undeleted"], first)


def on_a_slab(noted, folder):
    corners = (0, 1500, 200), (0, 0, 200), (3000, 0, 200), (3000, 1500, 200)
    assert_shows(noted["slab"], drawn("Guard 1", *corners, offset="edge"))
    # Through its three points, the arc's radius is (1000^2 + 400^2) / (2 x 400).
    assert_shows(noted["sketch"], drawn("Guard 2", (6000, 0, 200), (8000, 0, 200), radius=1450))
    assert noted["slab tree"]["Guards"] == [noted[each]["label"] for each in ("slab", "sketch")]
    assert_unchecked(noted["same name"])
    assert "RunAlert" in noted["same name"]["alerts"] and noted["same name"]["summary"] == "Guards: 2 UNCHECKED"
    assert_shows(noted["on faces"][0], drawn("Guard 1", (0, 0, 200), (1500, 0, 200), offset="edge"))
    assert_shows(noted["on faces"][1], drawn("Guard 2", (1500, 3000, 200), (0, 3000, 200), offset="edge"))
    assert noted["overlapping"] == [["Guard 2", "Guard 3"], []]


def from_release_2(noted, folder):
    """It keeps its cells and its parts, takes today's verdicts, and is offered today's columns."""
    runs = railbim.load(folder / "two_guards.csv").runs
    assert len(runs) == 2
    for saved, seen, run in zip(noted["as released"], noted["released"], runs, strict=True):
        assert_shows(seen, run)
        assert saved["parts"].keys() <= seen["parts"].keys() and saved["cells"].items() <= seen["cells"].items()
        assert set(COLUMNS) - POSITION <= seen["cells"].keys()
    assert "lightweight concrete" in noted["substrates"]


def returning(first, noted, folder):
    assert noted["quiet"] and not noted["modified"] and noted["rows"] == first["saved rows"]
    for run in railbim.load(folder / "out.csv").runs:
        assert_shows(noted["reopened"][run.id], run)
    assert noted["tree"]["Guards"] == [seen["label"] for seen in first["saved"].values()]
    assert_unchecked(noted["missing"])
    assert "railbim cannot be started" in noted["missing"]["said"]
    assert noted["found"]["verdict"] != "UNCHECKED"
    assert_unchecked(noted["too new"])
    assert "newer railbim" in noted["too new"]["said"]
    assert_unchecked(noted["saved unchecked"])
    assert_shows(noted["checked on opening"], run_of(folder / "out.csv", "Balcony"))
    assert_unchecked(noted["spoilt catalogue"])
    assert "own.toml" in noted["spoilt catalogue"]["alerts"]["VerdictAlert"]
    (folder / "own.toml").write_text(CATALOGUE)
    assert_shows(
        noted["with options"], railbim.load(folder / "bare.csv", units="ft", catalog=folder / "own.toml").runs[0]
    )
    assert noted["selection colour"] == 0
    assert len(noted["step"]) > 5
    for label, colour in noted["step"].items():
        assert colour == pytest.approx(VERDICT_COLOURS[label.rstrip("0123456789").split()[-1]], abs=0.01)
