"""What the terminal says of a job: each problem once, and no number beside a status that is not its own."""

import re
from dataclasses import replace
from functools import cache

import pytest

import railbim
from railbim import Status
from railbim.cli.summary import print_summary
from railbim.core.check import Check, Doubt, rule
from railbim.core.spelling import Spelling
from railbim.core.text import text
from railbim.core.units import FORCE, POUND
from railbim.model.findings import ratio_words

SITE = {"wind": "0 psf", "sds": 0, "substrate": "steel", "substrate_thickness": "1 in", "edge_distance": "4 in"}
GASKET = Doubt("gasket", "The gasket may be soft.", "its data")


@cache
def sound():
    return railbim.load([{"run": "A", "system": "post", "length": "4 ft", "below": "none", **SITE}], project="P")


def pull(id, demand, **more):
    return Check(id, "point", demand * POUND, 100 * POUND, FORCE, text("T"), "A test", **more)


def job(*findings):
    """A sound run for each list of findings, which are put on its first part."""
    (run,) = sound().runs
    runs = (
        replace(run, id=f"R{at}", advise=tuple).with_findings((check, run.parts[:1]) for check in checks)
        for at, checks in enumerate(findings, 1)
    )
    return replace(sound(), runs=tuple(runs))


@pytest.fixture
def said(capsys):
    def printed(model, **options):
        print_summary(model, **options)
        return capsys.readouterr().out

    return printed


def test_a_status_stands_only_beside_its_own_number(said):
    missing = rule("host.support", Status.FAIL, text("There must be structure"), "A test")
    doubtful = pull("anchor.tension", 165, favourable=80 * POUND).with_doubt(GASKET)
    rows = said(job([missing, doubtful], [doubtful], [pull("anchor.shear", 100.2), doubtful])).splitlines()[1:4]
    assert [" ".join(row.split()[3:]).split(" (")[0].rsplit(".", 1)[0] for row in rows[1:]] == [
        "REVIEW 0.80 to 1.65 anchor",
        "FAIL 1.01 anchor",
    ]
    assert rows[0].split()[3:6] == ["FAIL", "-", "host.support"]


def test_a_failure_that_is_not_of_its_numbers_shows_none():
    assert ratio_words(pull("anchor.scope", 52, at_best=Status.FAIL)) == ""


def test_a_range_that_ends_far_over_says_only_that():
    assert ratio_words(pull("anchor.slab_end", 19_555, favourable=36 * POUND).with_doubt(GASKET)) == "0.36 to over 10"


def test_one_doubt_is_told_once_for_all_its_runs_and_checks(said):
    def doubtful(id, demand):
        return pull(id, demand, favourable=50 * POUND).with_doubt(GASKET)

    model = job([doubtful("anchor.tension", 120)], [], [doubtful("anchor.tension", 130), doubtful("anchor.shear", 110)])
    brief, full = said(model), said(model, verbose=True)
    assert (brief.count("may be soft"), full.count("may be soft")) == (1, 3)
    assert "under the 200 lb concentrated load: 130 lb against 100 lb (50% to 130%) [anchor.tension]" in brief
    assert re.search(r"In R1, R3;.* Likewise anchor.shear\.\n.*`anchor.tension/gasket: its reference`", brief)
    assert "REVIEW: 2 runs need review, 1 passes; 2 parts need review" in brief


def test_a_long_list_of_reviews_is_cut_short_but_no_failure_is(said):
    def many(status):
        return [rule(f"house.rule{at}", status, text("It must hold"), "A test", f"Cure {at}.") for at in range(90)]

    reviews, failures = said(job(many(Status.REVIEW))), said(job(many(Status.FAIL)))
    assert len(reviews.splitlines()) <= 80
    assert all(f"house.rule{at}" in reviews and f"Cure {at}." in failures for at in range(90))


def test_reviews_lose_their_figures_before_their_cures(said):
    doubts = [Doubt(f"doubt{at}", f"Cure {at}.", "a test") for at in range(40)]
    model = job([pull(f"house.rule{at}", 120, favourable=0).with_doubt(doubt) for at, doubt in enumerate(doubts)])
    brief = said(model)
    assert len(brief.splitlines()) <= 80
    assert all(f"Cure {at}." in brief and f"house.rule{at}/doubt{at}" in brief for at in range(40))


def test_a_large_job_lists_its_worst_runs(said):
    model = job(*[[]] * 60, [pull("anchor.shear", 150)])
    brief = said(model)
    assert (len(brief.splitlines()) < 40, "\nR61 " in brief, "\nR60 " in brief) == (True, True, False)
    assert "\nR60 " in said(model, verbose=True)


def test_a_large_job_is_given_a_cure_for_each_way_in_which_it_fails(said):
    model = job(*([pull("anchor.shear", 200 + at)] for at in range(8)), [pull("anchor.tension", 150)])
    runs = (replace(run, advise=lambda id=run.id: (text("Mend {}.", id),)) for run in model.runs)
    brief = said(replace(model, runs=tuple(runs)))
    assert re.findall(r"Mend (R\d)", brief) == ["R8", "R9"]
    assert "No cure was sought for 7 more" in brief


def test_british_spelling_leaves_names_cells_and_ids_alone(said):
    note = text("The center of {} is on the curb. See `curb_width`, --color and curb.edge.", "Color Center")
    model = replace(job([pull("anchor.shear", 150, note=note)]), spelling=Spelling.BRITISH)
    british = said(model)
    assert "The centre of Color Center is on the kerb. See `curb_width`, --color and curb.edge." in british
    assert ("Utilisation" in british, "Utilization" in said(sound())) == (True, True)
