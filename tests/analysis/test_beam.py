"""A rail on posts, against closed forms and the shares that NAAMM's charts give."""

import random

import numpy as np
import pytest

from railbim.analysis.beam import on_springs


def test_three_posts_share_a_load_at_the_middle_one():
    """The middle post and the beam on its neighbours move alike: R / k = (P - R) (l^3 / 6 EI + 1 / 2k)."""
    span, rigidity, spring = 42.0, 9e6, 500.0
    beam = span**3 / (6 * rigidity) + 1 / (2 * spring)
    share = on_springs((span, span), rigidity, spring).point[1, 0, -1]
    assert share == pytest.approx(beam / (beam + 1 / spring))


def test_on_rigid_posts_two_spans_give_the_middle_one_five_quarters():
    found = on_springs((50.0, 50.0), 1e6, 1e12)
    assert found.spread.sum(axis=1) == pytest.approx(np.array([3, 10, 3]) / 8 * 50, rel=1e-5)
    assert found.point_moments[0, 0, 2] == pytest.approx(13 / 64 * 50, rel=1e-5)


def test_a_pipe_guard_has_the_published_shares():
    """Rail and post are of one section, 36 in high at 42 in centres. The charts give 85% and 65%, rounded up."""
    shares = on_springs((42.0,) * 2, 1.0, 3 / 36**3).point.max(axis=(1, 2))
    assert shares[0] == pytest.approx(0.85, abs=0.05)
    assert shares[1] == pytest.approx(0.65, abs=0.1)


@pytest.mark.parametrize("seed", range(10))
def test_the_posts_balance_any_load(seed):
    chance = random.Random(seed)
    spans = tuple(chance.uniform(20, 80) for _ in range(chance.randint(1, 8)))
    found = on_springs(spans, chance.uniform(1e5, 1e8), chance.uniform(50, 5000))
    places = np.cumsum([0, *spans])
    assert found.point.sum(axis=0) == pytest.approx(1.0)
    assert found.spread.sum(axis=0) == pytest.approx(spans)
    assert places @ found.point[:, :, 2] == pytest.approx((places[:-1] + places[1:]) / 2)
