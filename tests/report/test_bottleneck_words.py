"""Someone who cannot be watched sets the damage: they are named, and more teams still buy something."""

import json
from dataclasses import replace

import pytest

from tests import brute_force
from tpd_core import Game, Network, Person, Tie, solve
from tpd_core.analysis.sweep import sweep_resources
from tpd_core.model.case import BriefingSettings, Case, Settings
from tpd_core.model.solution import Bounds
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.charts.contents import OTHER_PLOTS_LABEL
from tpd_core.report.words import proofs

NETWORK = Network(
    [Person("Zed", 9), Person("Ana", 3), Person("Bo", 2), Person("Cy", 2), Person("Di"), Person("Ed")],
    [Tie("Zed", "Ana"), Tie("Ana", "Bo"), Tie("Bo", "Cy"), Tie("Cy", "Di"), Tie("Di", "Ed")],
)
GAME = Game(NETWORK, 2, cannot_watch=["Zed"])
ATTA = ("krebs19", "-r", 6, "--cannot-watch", "Mohamed Atta")


@pytest.fixture(scope="module")
def solution():
    return solve(GAME, gap=1e-6)


def test_the_briefing_names_the_bottleneck_by_code_and_draws_the_other_plots(solution):
    case = Case(NETWORK, settings=Settings.of(GAME), briefing=BriefingSettings(anonymise=True))
    briefing = Briefing(case, solution, sweep=list(sweep_resources(solution, range(1, 5), baselines=())))
    leads = " ".join(f"{slide.lead} {slide.points}" for slide in briefing.slides())
    assert f"{briefing.labels['Zed']} cannot be watched, and alone does damage of 9.00" in leads
    assert "Zed" not in leads
    assert "Watching one more person cuts the damage of the other plots" in leads

    curves = next(slide.figure for slide in briefing.slides() if "Numbers of teams" in slide.section)
    games = [replace(GAME, resources=level) for level in curves.levels]
    truth = [brute_force.game_value(game, brute_force.touchable_plots(game)) for game in games]
    drawn = {series.label: series.values for series in curves.series}
    assert drawn[OTHER_PLOTS_LABEL] == pytest.approx(truth, abs=1e-4)


def test_a_group_is_named_in_part():
    game = Game(NETWORK, 1, delta=0, cannot_watch=["Zed", "Ana", "Bo", "Cy", "Di"])
    assert "Zed, Ana, Bo and 2 more cannot be watched, and together do damage of 17.00" in proofs.headline(
        solve(game)
    )


def test_only_what_is_proven_is_said_of_the_other_plots(solution):
    assert "a better plan" not in proofs.headline(solution)
    stopped = replace(solution, other_plots=Bounds(1.009, 2, 3.001))
    assert proofs.headline(stopped).endswith("at most 3.01; a better plan may get them as low as 1.00.")
    assert proofs.headline(replace(solution, other_plots=None)).endswith("the plan or the resources.")


@pytest.mark.parametrize(
    "command", [["solve"], ["whatif", "overrides"], ["whatif", "resources", "--up-to", 2]]
)
def test_commands_name_the_bottleneck(tpd, command):
    assert "Mohamed Atta cannot be watched, and alone does" in tpd(*command, *ATTA).out


def test_the_sweep_reports_the_other_plots(tpd):
    assert "Other plots" in tpd("whatif", "resources", *ATTA, "--up-to", 7).out
    *_, now, then = json.loads(tpd("whatif", "resources", *ATTA, "--up-to", 7, "--json").out)["points"]
    assert (now["bottleneck"], now["damage"]) == (["Mohamed Atta"], then["damage"])
    assert then["other_plots"]["upper_bound"] < now["other_plots"]["lower_bound"]
