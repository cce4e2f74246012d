import datetime
import html
import io
import zipfile
from dataclasses import replace
from itertools import combinations

import pytest
from defusedxml import ElementTree
from pptx import Presentation

from tests.awkward import IDS, NAMES, NETWORK
from tpd_core import Game, Network, Person, Plan, solve
from tpd_core.analysis.briefing import gather
from tpd_core.analysis.schedule import draw_schedule
from tpd_core.analysis.steps import Loop
from tpd_core.formats import load_sample
from tpd_core.generators import random_network
from tpd_core.model.case import BRIEFING_SECTIONS, BriefingSettings, Case, Settings
from tpd_core.report import rivals
from tpd_core.report.briefing.anonymity import Redactor, person_codes
from tpd_core.report.briefing.slides import CAUTION, Briefing
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.positions import complete_positions, fresh_positions
from tpd_core.report.drawing.shapes import Text, text_width
from tpd_core.report.exports import BRIEFING_FILES, code_key
from tpd_core.report.words import numbers


def briefing_of(game):
    solution = solve(game)
    schedule = draw_schedule(solution.plan, 14, datetime.date(2030, 1, 1), seed=0)
    case = Case(game.network, settings=Settings.of(game), schedule=schedule)
    return Briefing(case, solution, **gather(Loop(), case, solution, BRIEFING_SECTIONS)._asdict())


@pytest.fixture(scope="module")
def briefing():
    return briefing_of(Game(NETWORK, 2))


def with_settings(briefing, **settings):
    return replace(briefing, case=replace(briefing.case, briefing=BriefingSettings(**settings)))


def all_text(file):
    """Everything in a file, and in the archives inside it, with entities decoded."""
    if not zipfile.is_zipfile(io.BytesIO(file)):
        return html.unescape(file.decode(errors="ignore"))
    archive = zipfile.ZipFile(io.BytesIO(file))
    return "\n".join(all_text(archive.read(name)) for name in archive.namelist())


@pytest.mark.parametrize("ending", BRIEFING_FILES)
def test_an_anonymised_file_holds_no_name_id_or_attribute(briefing, ending):
    settings = {"title": f"About {NAMES[5]}", "notes": f"Ask {NAMES[6]}的 friend, and {IDS[0].upper()}."}
    settings["sections"] = BRIEFING_SECTIONS
    named, coded = (
        all_text(BRIEFING_FILES[ending].make(with_settings(briefing, anonymise=hide, **settings)))
        for hide in (False, True)
    )
    assert all(name in named for name in NAMES)
    assert [
        secret
        for secret in (*NAMES, "secret-id", "Secretville", NETWORK.name)
        if secret.lower() in coded.lower()
    ] == []
    assert "P7" in coded


def test_the_key_says_who_is_behind_each_code(briefing):
    coded = with_settings(briefing, anonymise=True)
    assert f"{coded.labels[IDS[6]]},{NAMES[6]},{IDS[6]}" in code_key(coded).decode()


def test_someone_who_left_the_network_is_not_named_by_an_old_schedule(briefing):
    schedule = replace(briefing.case.schedule, lists=(("Departed Person",),))
    stale = with_settings(
        replace(briefing, case=replace(briefing.case, schedule=schedule)),
        anonymise=True,
        notes="Departed Person",
        sections=["schedule"],
    )
    assert "Departed" not in all_text(BRIEFING_FILES[".html"].make(stale))


def test_surnames_alone_are_replaced_and_shared_ones_withheld():
    network = Network([Person("1", name="Ana Reyes"), Person("2", name="Bo Reyes")])
    codes = {"1": "P1", "2": "P2"}
    assert (
        Redactor(network).redact("ana  reyes met Ana and Reyes in 2 bananas", codes)
        == "P1 met P1 and [name] in 2 bananas"
    )


def test_codes_never_spell_a_real_id():
    network = random_network("rt", 12)
    codes = person_codes(network, Plan.from_lists(network, [(["P5"], 1)]))
    assert codes["P5"] == "X01"


def test_names_stay_text_in_the_picture(briefing):
    picture = ElementTree.fromstring(BRIEFING_FILES[".svg"].make(briefing))
    assert {element.tag.split("}")[1] for element in picture.iter()} == {
        "svg",
        "rect",
        "path",
        "circle",
        "title",
        "text",
    }
    assert set(NAMES) <= {element.text.rpartition(":")[0] for element in picture.iterfind(".//{*}title")}


def test_the_deck_has_native_charts_with_the_figures(briefing):
    deck = Presentation(io.BytesIO(BRIEFING_FILES[".pptx"].make(briefing)))
    bars, more, curves = (shape.chart for slide in deck.slides for shape in slide.shapes if shape.has_chart)
    shown = [b for b in briefing.baselines if b is rivals.strongest(briefing.baselines) or b.name == "random"]
    damages = sorted([briefing.solution.damage, *(baseline.evaluation.damage for baseline in shown)])
    assert bars.series[0].values == pytest.approx(damages)
    assert more.series[0].values == pytest.approx([point.damage for point in briefing.sweep[:2]])
    assert len(curves.series) <= 4 and not curves._chartSpace.xpath("//c:logBase")
    assert curves.series[0].values == pytest.approx(
        sorted((point.damage for point in briefing.sweep), reverse=True)
    )


@pytest.mark.parametrize("sections", [(), ("plan",), BriefingSettings().sections])
def test_the_caution_is_given_once_whatever_the_sections(briefing, sections):
    chosen = with_settings(briefing, sections=sections)
    assert all_text(BRIEFING_FILES[".html"].make(chosen)).count(CAUTION) == 1


@pytest.mark.parametrize(
    "game", [Game(Network([Person("a\x07")]), 1), Game(Network([Person("a", 0), Person("b", 0)]), 0)]
)
def test_degenerate_games_have_a_briefing(game):
    briefing = briefing_of(game)
    page, deck, picture = (BRIEFING_FILES[ending].make(briefing) for ending in (".html", ".pptx", ".svg"))
    titles = [slide.title for slide in briefing.slides()]
    assert titles.index("Annex") == 6
    assert all(text in all_text(page) for text in titles)
    assert [slide.shapes.title.text for slide in Presentation(io.BytesIO(deck)).slides] == titles
    assert len(ElementTree.fromstring(picture).findall("{*}circle")) == len(game.network)


def test_the_cover_claims_no_fall_where_watching_changes_nothing():
    solution = solve(Game(Network([Person("a"), Person("b")]), 1, cannot_watch=["a"]))
    (cover,) = with_settings(Briefing(Case.of(solution), solution), sections=()).slides()
    assert "damage of 1.00. " in cover.lead and "down from" not in cover.lead


def test_an_unproven_plan_is_never_worded_as_proven(briefing):
    solution = replace(briefing.solution, upper_bound=2 * briefing.solution.damage, stop_reason="time_limit")
    text = all_text(BRIEFING_FILES[".html"].make(replace(briefing, solution=solution)))
    assert "Time ran out" in text
    assert "It is the worst found" in text
    assert not any(
        claim in text
        for claim in ("Proven within", "Proven optimal", "holds the worst plot", "No plot does more.")
    )


def test_rounding_keeps_a_bound_a_bound():
    assert (numbers.at_most(1.231), numbers.at_least(1.239), numbers.gap_percent(0.0101)) == (
        "1.24",
        "1.23",
        "1.1%",
    )
    assert [numbers.percent(share) for share in (0, 0.001, 0.999, 1)] == ["0%", "<1%", ">99%", "100%"]


@pytest.mark.parametrize("network", [load_sample("krebs37"), random_network("er1", 300), NETWORK])
def test_labels_neither_overlap_nor_leave_the_picture(network):
    shapes = drawing_shapes(Drawing(network, fresh_positions(network), network.labels), 880, 510)
    labels = [
        (s.x, s.y, text_width(s.text, s.size) / 2, s.size / 2)
        for s in shapes
        if isinstance(s, Text) and s.anchor == "middle"
    ]
    assert len(labels) >= min(30, len(network))
    assert all(w <= x <= 880 - w and h <= y <= 510 - h for x, y, w, h in labels)
    assert not any(
        abs(a[0] - b[0]) < a[2] + b[2] and abs(a[1] - b[1]) < a[3] + b[3] for a, b in combinations(labels, 2)
    )


def test_adding_a_person_moves_nobody_else():
    network = load_sample("krebs19")
    before = fresh_positions(network)
    after = complete_positions(Network([*network.people, Person("new")], network.ties), before)
    assert before.items() < after.items()
    assert after["new"] not in before.values()
