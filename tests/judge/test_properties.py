"""What must hold for any run of several segments, drawn with every feature."""

from collections import defaultdict
from functools import cache

import pytest

from railbim.core.check import SEVERITY
from tests.judge.layouts import checked, random_rows

# They are none of the judge's own runs. Each system and each shape comes twice or more; the last has no cap rail.
SEEDS = [*range(2035, 2090, 2), 2123]
_LENGTHS = "length", "rise", "riser", "radius", "max_width", "height", "pair_spacing"
_OTHER_SIDE = {"left": "right", "right": "left"}
_OF_A_ROW = "length", "rise", "riser", "radius", "turn", "start", "end"


@cache
def drawn(seed):
    rows = random_rows(seed)
    rows[0]["sds"] = 1.2
    if len(rows) == 2:
        # The same `start` on every row is read as filled down, whichever way the run is drawn.
        rows[1].pop("start", None)
    return rows, checked(rows)


def demands(run):
    """Of each check on each kind of part, the least first."""
    found = defaultdict(list)
    for part in run.parts:
        for check in part.own_checks:
            found[part.kind, check.id, check.load].append(check.demand or 0.0)
    for check in run.checks:
        found["run", check.id, check.load].append(check.demand or 0.0)
    for hold in run.holds:
        found["hold", hold.support, hold.load].append(hold.force)
    # A handrail's bend belongs to the piece before it, so only its worst piece is the same both ways.
    return {key: [max(sizes)] if key[0] == "handrail" else sorted(sizes) for key, sizes in found.items()}


def assert_alike(one, other):
    ones, others = demands(one), demands(other)
    # Round a handrail's bends the load stops at other places, and a part's arrangements are grouped otherwise.
    bent = any(part.kind == "handrail" for part in one.parts) and len(one.stretches) > 1
    assert ones.keys() == others.keys()
    for key, sizes in ones.items():
        slack = 1e-3 if not bent else 0.12 if key[0] == "handrail_bracket" else 0.05
        assert others[key] == pytest.approx(sizes, rel=3e-3, abs=slack * max(sizes) + 1e-3), key
    assert one.status is other.status


def mirrored(rows):
    first, *rest = (row | {name: -row[name] for name in ("turn", "radius") if name in row} for row in rows)
    return [first | {"drop": _OTHER_SIDE[first["drop"]]}, *rest]


def backwards(rows):
    """What happens at the start of a segment then happens at the start of the one before it."""
    turned, at_its_end = [], {"start": rows[-1].get("end")}
    for row in reversed(rows):
        own = {name: row[name] for name in ("length", "riser") if name in row}
        own |= {name: -row[name] for name in ("rise", "radius") if name in row}
        if row["length"]:
            own |= {name: value for name, value in at_its_end.items() if value}
            at_its_end = {"start": row.get("start"), "turn": -row.get("turn", 0)}
        turned.append(own)
    turned[-1] |= {"end": rows[0]["start"]} if "start" in rows[0] else {}
    design = {name: value for name, value in rows[0].items() if name not in _OF_A_ROW}
    return [design | {"drop": _OTHER_SIDE[design["drop"]]} | turned[0], *turned[1:]]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_run_is_the_same_mirrored(seed):
    rows, run = drawn(seed)
    assert_alike(run, checked(mirrored(rows)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_run_is_the_same_drawn_backwards(seed):
    rows, run = drawn(seed)
    assert_alike(run, checked(backwards(rows)))


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_a_run_is_the_same_in_other_units_and_facing_another_way(seed):
    rows, run = drawn(seed)
    first, *rest = (row | {name: f"{row[name] * 25.4:.4f} mm" for name in _LENGTHS if name in row} for row in rows)
    first |= {"line_load": "729.6951 N/m", "point_load": "889.6443 N", "wind": "1197.0065 Pa", "turn": 37}
    assert_alike(run, checked([first, *rest], units="mm"))


@pytest.mark.parametrize("seed", SEEDS)
def test_more_load_on_the_last_segment_never_helps_any_part(seed):
    rows, run = drawn(seed)
    more = [{"wind": "45 psf"}, {"line_load": "90 plf"}, {"point_load": "350 lb"}, {"vertical_load": "80 plf"}][
        seed % 4
    ]
    heavier, harmed = checked([*rows[:-1], rows[-1] | more]), False
    for before, after in zip(run.parts, heavier.parts, strict=True):
        assert SEVERITY[after.status] >= SEVERITY[before.status], before.id
        now = {(check.id, check.load): check for check in after.own_checks}
        for check in before.own_checks:
            later = now[check.id, check.load].utilisation or 0
            # A state may join one arrangement's shear to another's force along, and more load can part them again.
            kept = 0.99 if check.id in ("standoff.shear", "anchor.shear", "fitting.rail_adhesive") else 0.999
            assert later >= kept * (check.utilisation or 0), (before.id, check.id, check.load)
            harmed |= later > 1.01 * (check.utilisation or 0)
    assert harmed
