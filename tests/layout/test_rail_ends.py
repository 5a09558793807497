import pytest

from tests.layout.helpers import layout_of


@pytest.mark.parametrize(
    ("cells", "held", "noticed"),
    [
        ("wall/ / /post", "wall free free post", False),
        ("/ post/ /wall", "free post free wall", False),
        ("wall/post post/ /wall", "wall post free wall", False),
        ("wall/wall / /", "wall free free wall", False),
        ("wall/post / /", "wall free free post", True),
        ("/ /post /", "free free post free", True),
        ("wall/post / /wall", "wall post free wall", True),
        ("post/ post/ post/wall", "post post post wall", True),
        ("wall/ wall/ wall/", "wall free free free", True),
        ("post/post post/post post/post", "post free free post", True),
        ("post/post corner-post/post corner-post/post", "post post post post", False),
        ("/wall /wall /", "free free free wall", True),
    ],
)
def test_where_the_rail_is_held(cells, held, noticed):
    """Each row is written start/end."""
    layout = layout_of(*(dict(zip(("start", "end"), row.split("/"), strict=True)) for row in cells.split()))
    (run,) = layout.runs
    assert [run.start, *(leg.start_support for leg in run.legs[1:]), run.end] == held.split()
    assert bool(layout.notices) == noticed


def test_a_start_filled_down_with_the_rest_is_the_runs():
    (run,) = layout_of(*[{"system": "shoe", "start": "post"}] * 2).runs
    assert (run.start, run.legs[1].start_support) == ("post", "free")


def test_a_curve_is_held_at_its_first_facet_alone():
    (run,) = layout_of({}, {"start": "post", "radius": 5000}).runs
    assert [leg.start_support for leg in run.legs] == ["free", "post", "free", "free"]
