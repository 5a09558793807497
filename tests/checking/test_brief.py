"""What the terminal and the search see of a run is what the full check finds."""

from pathlib import Path

import pytest

import railbim
from railbim.checking import model
from railbim.checking.families import passing_families
from railbim.checking.loaded import Scope
from railbim.checking.rated import Rated
from railbim.checking.run import check_run, guard_of, localised
from railbim.checking.verdict import NO_TERMS
from railbim.components import builtin_catalog
from railbim.layout.segment import layout_from_segments
from railbim.model.findings import findings_of
from railbim.sizing.resize import Standing
from tests.judge.layouts import random_rows, segments
from tests.sampling import every

SAMPLES = Path(__file__).parents[2] / "samples"
SEEDS = every(6, range(2000, 2060))


def as_shown(checked):
    for run in checked.runs:
        governing, wind = run.governing, run.wind_governed_by
        yield [part.status for part in run.parts], run.notes, run.holds, [*run.acceptances]
        yield governing.id, governing.load, round(governing.utilisation or 0.0, 6)
        yield run.allowable_wind, wind and wind.id
        for each in findings_of(run):
            yield checked.say(each.headline), checked.say(each.check.note or ""), [part.id for part in each.parts]


def local_run(seed):
    return localised(layout_from_segments(segments(random_rows(seed)), builtin_catalog(), units="in").runs[0])[0]


@pytest.mark.parametrize("most_summarised", [0, 25])
@pytest.mark.parametrize("sample", ["ordinary.csv", "post_pass.csv", "standoff_fail.csv"])
def test_a_summary_says_what_the_full_check_does(sample, most_summarised, monkeypatch):
    monkeypatch.setattr(model, "MOST_SUMMARISED", most_summarised)
    assert [*as_shown(railbim.load(SAMPLES / sample, brief=True))] == [*as_shown(railbim.load(SAMPLES / sample))]


@pytest.mark.parametrize("seed", SEEDS)
def test_so_does_that_of_a_random_run(seed):
    rows = segments(random_rows(seed))
    assert [*as_shown(railbim.load(rows, units="in", brief=True))] == [*as_shown(railbim.load(rows, units="in"))]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_sees_each_segments_own_utilization(seed):
    run, greatest = local_run(seed), {}
    for part in check_run(run, "us").parts:
        segment = run.legs[part.leg].segment
        greatest[segment] = max(greatest.get(segment, 0.0), part.assessment.utilisation or 0.0)
    # It leaves out the even wind, beside which the full check drops a few forces as negligible.
    assert Standing.of(run).utilisations == pytest.approx(greatest, rel=2e-3)


def test_no_part_is_more_used_than_its_family():
    compared = 0
    for seed in range(2000, 2060, 6):
        run = local_run(seed)
        rated = Rated(run, guard_of(run), Scope(shown="verdicts"))
        for family in passing_families(rated, range(len(rated.guard.parts))):
            bounds = {each.key: each.ratio for each in family.verdicts}
            for part in family.parts:
                for each in rated.verdicts(part, rated.unfavourable, NO_TERMS):
                    assert each.status is railbim.Status.PASS
                    assert each.ratio <= 1.01 * bounds[each.key], (seed, each.key)
                    compared += 1
    assert compared > 1000
