"""Draw the pictures in the docs from the samples: python docs/pictures.py"""

import io
from functools import partial
from pathlib import Path

from PIL import Image

import railbim
from railbim.components.model import colour_of
from railbim.exporters.camera import Camera, framing
from railbim.exporters.snapshot import render

DOCS = Path(__file__).parent
SAMPLES = DOCS.parent / "samples"


def save(name: str, png: bytes) -> None:
    Image.open(io.BytesIO(png)).quantize(192, dither=Image.Dither.NONE).save(DOCS / "images" / name, optimize=True)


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


if __name__ == "__main__":
    (DOCS / "images").mkdir(exist_ok=True)
    for name in ("standoff", "spigot", "clamp", "shoe", "post"):
        save(f"{name}.png", system_picture(name))
    parts = railbim.load(SAMPLES / "terrace.csv").parts
    save(
        "terrace.png",
        render(parts, framing(parts, bearing=-1.35, elevation=0.6, field_of_view=0.3, aspect=2), size=(1400, 700)),
    )
    shapes = (railbim.load(SAMPLES / f"{name}.csv").parts for name in ("stair", "curve"))
    save("shapes.png", side_by_side(*(render(each, size=(600, 450)) for each in shapes)))
