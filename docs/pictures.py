"""Draw the pictures in the docs from the samples: python docs/pictures.py

The report's picture needs Chromium and poppler-utils.
"""

import io
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from PIL import Image, ImageOps

import railbim
from railbim.exporters.pictures.camera import Camera, framing
from railbim.exporters.pictures.snapshot import render
from railbim.model.model import colour_of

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


def report_picture(model: railbim.Model) -> bytes:
    """Its first printed page, and the first of a failing run's calculations."""
    with tempfile.TemporaryDirectory() as folder:
        html, pdf = Path(folder, "report.html"), Path(folder, "report.pdf")
        railbim.export(model, html)
        flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        flags += [f"--user-data-dir={folder}/profile", "--no-pdf-header-footer", f"--print-to-pdf={pdf}"]
        subprocess.run(["chromium", *flags, html.as_uri()], check=True, capture_output=True)
        texts = subprocess.check_output(["pdftotext", pdf, "-"], text=True).split("\f")
        failing = next(number for number, words in enumerate(texts, 1) if "As tendered" in words)
        pages = []
        for number in map(str, (1, failing)):
            png = subprocess.check_output(["pdftoppm", "-png", "-r", "105", "-f", number, "-l", number, pdf])
            pages.append(io.BytesIO())
            ImageOps.expand(Image.open(io.BytesIO(png)), 10, "#e4e7eb").save(pages[-1], "PNG")
    return side_by_side(*(page.getvalue() for page in pages))


if __name__ == "__main__":
    (DOCS / "images").mkdir(exist_ok=True)
    for name in ("standoff", "spigot", "clamp", "shoe", "post"):
        save(f"{name}.png", system_picture(name))
    terrace = railbim.load(SAMPLES / "terrace.csv")
    parts = terrace.parts
    save("report.png", report_picture(terrace))
    save(
        "terrace.png",
        render(parts, framing(parts, bearing=-1.35, elevation=0.6, field_of_view=0.3, aspect=2), size=(1400, 700)),
    )
    shapes = (railbim.load(SAMPLES / f"{name}.csv").parts for name in ("stair", "curve"))
    save("shapes.png", side_by_side(*(render(each, size=(600, 450)) for each in shapes)))
