import io
import tracemalloc
import zipfile

import pytest

from railbim.core.errors import InputError
from railbim.layout import read_layout
from tests.layout.helpers import CATALOG, read, runs_of

HEADER = "run,system,length_m,max_width_mm,gap_mm,radius_m\n"


def refused_in_little_memory(path, said):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=said):
            read_layout(path, CATALOG)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_file_over_50_mb_is_not_read(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(50_000_001)
    refused_in_little_memory(tmp_path / "big.csv", "50 MB")


def test_a_workbook_is_judged_by_its_unpacked_size(tmp_path):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(101):
            member.write(b" " * 1_000_000)
    (tmp_path / "big.xlsx").write_bytes(content.getvalue())
    refused_in_little_memory(tmp_path / "big.xlsx", "100 MB for an unpacked workbook")


def test_a_workbooks_rows_are_counted_before_it_is_opened(tmp_path):
    with zipfile.ZipFile(tmp_path / "long.xlsx", "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "<row><c><v>1</v></c></row>" * 101_000)
    refused_in_little_memory(tmp_path / "long.xlsx", "100,000 rows")


def test_the_limit_on_lights_is_exact(tmp_path):
    # 2,000 lights of 990 mm, with their gaps, in each row.
    rows = HEADER + "A,shoe,1999.99,990,10\n" * 50
    assert len(runs_of(tmp_path, rows)[0].legs) == 50
    with pytest.raises(InputError, match=r"row 52.*100,000 lights"):
        read(tmp_path, rows + "A,,0.5\n")


def test_facets_are_counted_before_they_are_made(tmp_path):
    (tmp_path / "curves.csv").write_text(HEADER + "A,shoe,3000,150,10,9000\n" * 6)
    refused_in_little_memory(tmp_path / "curves.csv", "100,000 lights")


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("A,shoe,1\n" * 100_001, "100,000 rows"),
        ("\n" * 1_100_000, "lines"),
        ("a," * 20_000, "columns"),
        ("," * 2_000_000, "in a line"),
    ],
    ids=["rows", "lines", "columns", "line"],
)
def test_other_limits(tmp_path, body, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, HEADER + body)
