"""The comparison as it is shown: fair to the rivals, and open about what it lacks."""

import re
from dataclasses import replace

import pytest

from tests import brute_force
from tpd_core import Game, Network, Person, Plot, solve
from tpd_core.analysis.comparison import Strategy, find_strongest, judge_baselines
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.steps import Loop
from tpd_core.analysis.sweep import sweep_resources
from tpd_core.baselines import BASELINES
from tpd_core.formats import load_sample
from tpd_core.generators import random_network
from tpd_core.model.case import Case, Settings
from tpd_core.model.solution import Evaluation
from tpd_core.report import rivals
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.charts.contents import comparison_bars
from tpd_core.report.words import proofs, what_ifs

GAME = Game(random_network("er2", 8, seed=1), 2)


def briefing_of(game):
    solution = solve(game)
    sweep = list(sweep_resources(solution, range(1, 5), baselines=()))
    return Briefing(
        Case(game.network, settings=Settings.of(game)), solution, judge_baselines(Loop(), game), sweep
    )


def slide(briefing, section):
    return next(slide for slide in briefing.slides() if slide.section.endswith(section))


@pytest.fixture(scope="module")
def briefing():
    return briefing_of(GAME)


@pytest.mark.parametrize("name", BASELINES)
def test_the_short_chart_has_the_strongest_rival_whichever_it_is(briefing, name):
    baselines = [
        replace(rival, evaluation=briefing.solution) if rival.name == name else rival
        for rival in briefing.baselines
    ]
    labels = [bar.label for bar in slide(replace(briefing, baselines=baselines), "What it gains").figure.bars]
    assert labels[:2] == ["This plan", BASELINES[name].label.partition(" (")[0]]
    assert labels[2:] == ["Watch people at random"] * (name != "random")


def test_the_strongest_rival_is_the_one_of_least_true_damage(briefing):
    least = min(brute_force.worst_damage(GAME, rival.evaluation.plan) for rival in briefing.baselines)
    assert slide(briefing, "What it gains").figure.bars[1].value == pytest.approx(least)


def test_an_overstated_rival_is_marked(briefing):
    baselines = [replace(rival, overstated=rival.name == "random") for rival in briefing.baselines]
    assert (
        "too small for “Watch people at random”"
        in slide(replace(briefing, baselines=baselines), "What it gains").footnote
    )


def test_bars_have_plain_figures_and_one_note_on_the_searches_that_were_cut_short(briefing):
    def rival(name, upper_bound, sampled=False):
        found = Evaluation(
            plan=briefing.solution.plan, worst_plots=(Plot(("P1",), 27.777, 0),), upper_bound=upper_bound
        )
        return Strategy(name, BASELINES[name].label, found, sampled=sampled)

    exact, cut_short, sampled = rival("DCP", 27.777), rival("WCP", 90), rival("random", 90, sampled=True)
    chart = comparison_bars([exact, cut_short, sampled])
    assert [bar.text for bar in chart.bars] == ["27.78", "27.77", "27.7"]
    assert chart.note.startswith("For all but “Always watch the best connected”, the search")
    assert comparison_bars([exact, cut_short]).note.startswith("For “Always watch the most capable”, the")
    assert comparison_bars([exact]).note == ""


@pytest.mark.parametrize("kept", [0, 1])
def test_slides_say_what_they_lack(briefing, kept):
    partial = replace(briefing, baselines=briefing.baselines[:kept], sweep=briefing.sweep[:kept])
    assert f"{17 - kept} of 17 rivals went unjudged" in slide(partial, "What it gains").lead
    assert "3, 4." in slide(partial, "Numbers of teams").lead
    assert sum("(incomplete)" in slide.title for slide in partial.slides()) == 3
    assert not any("ncomplete" in slide.title + slide.lead for slide in briefing.slides())


def test_equals_are_not_ranked_by_capability():
    network = Network([Person(person) for person in GAME.network.ids], GAME.network.ties)
    briefing = briefing_of(Game(network, 2))
    labels = [bar.label for bar in slide(briefing, "What it gains").figure.bars]
    assert "Always watch the most capable" not in labels
    assert [rival.name for rival in rivals.grouped(briefing.baselines).arbitrary] == ["WCP", "WCM"]
    assert slide(briefing, "The network").aside.heading == "Most ties"


def test_most_capable_leaves_out_those_who_tie_with_the_rest():
    network = load_sample("krebs37")
    aside = slide(Briefing(Case(network), solve(Game(network, 30))), "The network").aside
    assert aside.heading == "Most capable"
    assert len(aside.rows) == (network.capabilities > 1).sum() < 12


@pytest.mark.parametrize(("upper_bound", "shown"), [(1.357, "1.36"), (1.365, "1.37"), (1.9, "1.35")])
def test_one_damage_is_rounded_one_way(briefing, upper_bound, shown):
    plot = Plot(("P1",), 1.357, 0)
    solution = replace(briefing.solution, worst_plots=(plot,), lower_bound=1.0, upper_bound=upper_bound)
    texts = (
        proofs.headline(solution),
        proofs.damage_text(solution),
        what_ifs.change_sentence("This", Change.between(solution, solution)),
        slide(replace(briefing, solution=solution), "What can still happen").lead.partition("undetected")[2],
    )
    assert set(re.findall(r"1\.3[567]", " ".join(texts))) == {shown}


@pytest.mark.parametrize(
    "game", [GAME, replace(GAME, detection=0.6), replace(GAME, largest_plot=2), replace(GAME, resources=6)]
)
def test_elimination_finds_a_rival_as_strong_as_judging_them_all(game):
    found, judged = find_strongest(Loop(), game), judge_baselines(Loop(), game)
    assert "random" in [rival.name for rival in found]
    assert found[0].evaluation.damage == pytest.approx(min(rival.evaluation.damage for rival in judged))
    assert found[0].evaluation.exact and rivals.unjudged_sentence(found) == ""
