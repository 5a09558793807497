"""Draw the pictures in the docs from the samples: python -m docs.pictures

The workbench's picture needs FreeCAD and Xvfb.
"""

import io
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pypdfium2
import shapely
import trimesh
from PIL import Image, ImageOps

import railbim
from railbim.exporters.pictures.camera import Camera, framing
from railbim.exporters.pictures.snapshot import Scenery, render
from railbim.host.building import Building
from railbim.model.colours import colour_of

DOCS = Path(__file__).parent
SAMPLES = DOCS.parent / "samples"


def save(name: str, png: bytes) -> None:
    Image.open(io.BytesIO(png)).save(DOCS / "images" / name, optimize=True)


def side_by_side(*pictures: bytes) -> bytes:
    images = [Image.open(io.BytesIO(each)) for each in pictures]
    sheet = Image.new("RGB", (sum(image.width for image in images), images[0].height))
    for number, image in enumerate(images):
        sheet.paste(image, (sum(each.width for each in images[:number]), 0))
    file = io.BytesIO()
    sheet.save(file, "PNG")
    return file.getvalue()


def system_picture(system: str) -> bytes:
    """The sample that passes, in its own materials, and a close view of the foot of its corner."""
    (run,) = railbim.load(SAMPLES / f"{system}_pass.csv").runs
    x, y, z = run.stretches[0].end
    close = Camera((x + 900, y - 1000, z + 520), (x - 40, y + 40, z + (-60 if system == "standoff" else 40)))
    draw = partial(render, run.parts, colour=partial(colour_of, colouring="material"))
    return side_by_side(draw(framing(run.parts, aspect=1.5), size=(660, 440)), draw(close, size=(520, 440)))


def post_picture() -> bytes:
    """The pipe, square posts with clips, and a close view of the foot of one."""
    (pipes,), deck = railbim.load(SAMPLES / "post_pass.csv").runs, railbim.load(SAMPLES / "clips.csv").runs[0]
    x, y, z = deck.stretches[0].end
    draw = partial(render, colour=partial(colour_of, colouring="material"))
    whole = (draw(run.parts, framing(run.parts, aspect=1.1), size=(440, 400)) for run in (pipes, deck))
    close = Camera((x - 330, y - 620, z + 400), (x - 25, y, z + 85))
    return side_by_side(*whole, draw(deck.parts, close, size=(300, 400)))


def pool_picture() -> bytes:
    """The sample, and a close view of its gate from outside."""
    (run,) = railbim.load(SAMPLES / "pool.csv").runs
    x, y, z = run.stretches[1].start
    close = Camera((x - 500, y - 2400, z + 1150), (x + 380, y, z + 620))
    draw = partial(render, run.parts, colour=partial(colour_of, colouring="material"))
    return side_by_side(draw(framing(run.parts, aspect=1.5), size=(660, 440)), draw(close, size=(520, 440)))


def juliet_picture() -> bytes:
    """The sample's three, each in its wall."""
    pictures, wall = [], (0.93, 0.9, 0.85, 1.0)
    for run in railbim.load(SAMPLES / "juliet_pass.csv").runs:
        (x, y, z), length = run.stretches[0].start, run.length
        on_wall = next(part for part in run.parts if part.kind == "anchor").placement
        face = y - 100 if abs(on_wall.y - y) < 1 else on_wall.y
        sides = ((-500, 0, 1500), (length, length + 500, 1500), (0, length, 0))
        blocks = [
            trimesh.creation.box(bounds=[(x + a, face, z - 300), (x + b, face + 200, z + top)]) for a, b, top in sides
        ]
        scenery = [Scenery(each.triangles, wall) for each in blocks]
        camera = Camera((x + length + 1100, y - 3100, z + 1800), (x + length / 2, y, z + 560))
        pictures.append(
            render(run.parts, camera, colour=partial(colour_of, colouring="material"), scenery=scenery, size=(400, 440))
        )
    return side_by_side(*pictures)


def apartments(folder: Path) -> Path:
    """The front of a block of flats, with railings of balusters on its balconies, its terrace and its stair."""
    from tests.host.hosts import Host, arc, flight, panel, railing

    host = Host(storeys=[(f"Level {floor}", 3000 * floor) for floor in range(4)])
    host.slab((-1000, -5500, 20_000, 6000), top=0)
    host.slab((0, 0, 19_000, 6000), top=12_000, thickness=250).PredefinedType = "ROOF"
    bays = (900, 7300, 13_700)
    for level in range(0, 12_000, 3000):
        solid = shapely.box(0, 0, 19_000, 6000).difference(shapely.box(300, 300, 18_700, 5700))
        host.wall(solid, foot=level + 2300, height=700 - 250 * (level == 9000))
        openings = shapely.union_all([shapely.box(x + 700, -1, x + 3700, 301) for x in bays])
        for part in shapely.get_parts(solid.difference(openings)):
            host.wall(part, foot=level, height=2300)
        for x in bays:
            host.wall((x + 700, 160, x + 3700, 200), foot=level, height=2300, entity="IfcWindow")
            if level > 3000:
                host.slab((x, -1900, x + 4400, 3000), top=level, thickness=250)
                path = [(x + 250, 0), (x + 250, -1650), (x + 4150, -1650), (x + 4150, 0)]
                host.solids("IfcRailing", railing([(*each, level) for each in path], "balusters", 1100), name="Balcony")

    def terrace(inset: float) -> list[list[float]]:
        bow = arc((3900, -1800), 3000 - inset, 180, 270, (3000, 3000), 24)
        return [[900 + inset, 0, 3000], *bow, [13_000, -4800 + inset, 3000]]

    host.slab(shapely.Polygon([each[:2] for each in terrace(0)] + [(13_000, 3000), (900, 3000)]), thickness=250)
    for x in (3900, 8200, 12_500):
        host.wall((x - 150, -4400, x + 150, -4100), foot=0, height=2750, entity="IfcColumn")
    host.solids("IfcRailing", railing([*terrace(250)[:-1], (12_750, -4550, 3000)], "balusters", 1100), name="Terrace")
    host.solids("IfcRailing", railing([(12_750, -3250, 3000), (12_750, 0, 3000)], "balusters", 1100), name="Terrace")
    host.solids("IfcStairFlight", flight((17_760, -3360, 3000 / 18), (13_000, -3360, 3000), 18, 1180))
    for y in (-4550, -3250):
        ends = np.array([(17_760, y, 3000 / 18), (13_000, y, 3000)])
        host.solids("IfcMember", [panel(*ends, 220, -400, 0)], name="Stringer")
        host.solids("IfcRailing", railing([*ends, (12_750, y, 3000)], "balusters", 1100), name="Stair")
    return host.write(folder)


def building_picture() -> bytes:
    """The architect's railings, and the guards that were traced from them and checked in the building."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        host, traced = apartments(folder), folder / "traced.csv"
        cells = {"system": "shoe", "mount": "surface", "bolt_spacing": "6 in", "wind": "20 psf", "below": "walkway"}
        cells |= {"anchor": "HY 200", "inspected": "yes", "concrete_strength": "5000 psi", "handrail": "by others"}
        traced.write_text(railbim.trace(host, settings=cells).csv, newline="")
        model = railbim.load(traced, host=host)
        building = Building(host)
        solids = [building.solid(each) for each in building.listed]
    tints = {"railing": (0.25, 0.27, 0.3, 1.0), "glazing": (0.42, 0.5, 0.58, 1.0), "wall": (0.93, 0.9, 0.85, 1.0)}
    scenery = {each: Scenery(each.triangles, tints.get(each.role, (0.84, 0.84, 0.84, 1.0))) for each in solids}
    draw = partial(render, camera=Camera((33_000, -37_000, 16_500), (10_900, -800, 4700), 0.45), size=(800, 640))
    kept = [drawn for each, drawn in scenery.items() if each.role != "railing"]
    return side_by_side(draw((), scenery=scenery.values()), draw(model.parts, scenery=kept))


def report_picture(model: railbim.Model) -> bytes:
    """The calculations' cover, and the two pages that follow the posts of the ramp from load to anchor."""
    job = {"name": "Pier 4", "client": "Example Glazing", "number": "24-117", "revision": "B"}
    with tempfile.TemporaryDirectory() as folder:
        (path,) = railbim.export(model, Path(folder, "calculations.pdf"), job=job)
        document = pypdfium2.PdfDocument(path.read_bytes())
    first = next(mark.get_dest().get_index() for mark in document.get_toc() if "post (" in mark.get_title())
    pages = []
    for number in (0, first, first + 1):
        pages.append(io.BytesIO())
        ImageOps.expand(document[number].render(scale=1).to_pil(), 6, "#e4e7eb").save(pages[-1], "PNG")
    whole, sheet = Image.open(io.BytesIO(side_by_side(*(page.getvalue() for page in pages)))), io.BytesIO()
    whole.quantize(200, Image.Quantize.MAXCOVERAGE).save(sheet, "PNG")
    return sheet.getvalue()


def shop_picture() -> bytes:
    """The stair's plan and elevation."""
    job = {"name": "Pier 4", "prepared_by": "Example Glazing", "number": "24-117", "revision": "B"}
    with tempfile.TemporaryDirectory() as folder:
        railbim.export(railbim.load(SAMPLES / "stair.csv"), path := Path(folder, "stair-shop.pdf"), job=job)
        document = pypdfium2.PdfDocument(path.read_bytes())
    page = next(mark.get_dest().get_index() for mark in document.get_toc() if "elevation" in mark.get_title())
    sheet = io.BytesIO()
    document[page].render(scale=1.5).to_pil().quantize(128, Image.Quantize.MAXCOVERAGE).save(sheet, "PNG")
    return sheet.getvalue()


def workbench_picture() -> bytes:
    from tests.freecad import window

    with tempfile.TemporaryDirectory() as name:
        window.Window(Path(name)).play("portrait")
        return Path(name, "opened.png").read_bytes()


if __name__ == "__main__":
    (DOCS / "images").mkdir(exist_ok=True)
    for name in ("standoff", "spigot", "clamp", "shoe"):
        save(f"{name}.png", system_picture(name))
    save("post.png", post_picture())
    save("pool.png", pool_picture())
    save("juliet.png", juliet_picture())
    save("report.png", report_picture(railbim.load(SAMPLES / "terrace.csv")))
    save("shop.png", shop_picture())
    save("freecad.png", workbench_picture())
    save("building.png", building_picture())
    stair = railbim.load(SAMPLES / "stair.csv").parts
    in_metal = partial(colour_of, colouring="material")
    view = framing(stair, bearing=2.0, elevation=0.35, field_of_view=0.35, aspect=1.7)
    save("stair.png", render(stair, view, colour=in_metal, size=(1190, 700)))
