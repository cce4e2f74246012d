"""With codes for names, no file that leaves the unit holds any word of the case's own."""

import datetime
import random
import string
from dataclasses import replace
from itertools import pairwise

import tpd_core as api
from tests.report.test_briefing import all_text
from tpd_core.analysis.briefing import gather
from tpd_core.analysis.person import weigh_absences
from tpd_core.analysis.recent_changes import with_marking
from tpd_core.analysis.steps import Loop
from tpd_core.model.case import BRIEFING_SECTIONS
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.exports import BRIEFING_FILES, code_key
from tpd_core.report.person_pages import pages_file_name, person_pages

LETTERS = random.Random(29)
PEOPLE = ("leader", "second", "third", "quiet", "arrested", "newcomer")
# Each of these is on some slide or page. The rest come up only if the analyst's notes mention them.
SHOWN = (*PEOPLE, "case", "author", "team", "plot", "file", "column", "value", "id")
WORDS = {
    role: "".join(LETTERS.choices(string.ascii_lowercase, k=9)).title()
    for role in (*SHOWN, "alias", "reason", "first file")
}


def table(name, *rows):
    return api.Upload(f"{name}.csv", "\n".join(",".join(row) for row in rows).encode())


def two_months():
    leader, second, third, quiet, arrested, newcomer = ids = WORDS["id"], *(WORDS[p] for p in PEOPLE[1:])
    calls = [(*pair, "2030-05-01") for pair in (*pairwise(ids[:5]), (WORDS["alias"], third))]
    people = table("people", ("id", "name", WORDS["column"]), (leader, WORDS["leader"], WORDS["value"]))
    case = api.open_case(table(WORDS["first file"], ("from", "to", "date"), *calls), people)[0]
    case = api.merge_people(case, second, WORDS["alias"], f"Told so by {WORDS['reason']}.")

    def planned(case, *shortlist):
        game = api.Game(case.network, 2, shortlist=shortlist)
        return case.with_solution(api.solve(game, method="caseloads", teams=api.Teams([WORDS["team"]])))

    case = planned(case, leader, quiet, arrested)
    case = replace(
        case, schedule=api.draw_schedule(case.solution.plan, 14, datetime.date(2090, 1, 1), seed=0)
    )
    june = table(
        WORDS["file"], ("from", "to", "date"), (newcomer, leader, "2030-06-01"), (second, third, "2030-06-01")
    )
    case = api.add_records(case, june, reason=WORDS["reason"]).case
    case = with_marking(case, api.mark_people(case, [arrested], "arrested"), f"Marked {arrested}")
    return replace(
        planned(case, leader, third, newcomer),
        name=WORDS["case"],
        todays_list=(leader, arrested),
        plots_of_concern=(api.PlotOfConcern([second, third], WORDS["plot"]),),
        view=api.View(colour_by=WORDS["column"]),
    )


def test_no_coded_file_holds_a_word_of_the_case():
    case = two_months()
    solution, loop = case.solution, Loop()
    figures = gather(loop, case, solution, ["changes"])._replace(
        more_places=api.solve(replace(solution.game, shortlist=case.network.ids))
    )
    absences = weigh_absences(loop, solution, case, [WORDS["id"]])

    def words_in_files(**settings):
        settings = api.BriefingSettings(sections=BRIEFING_SECTIONS, author=WORDS["author"], **settings)
        made = Briefing(replace(case, briefing=settings), solution, **figures._asdict())
        files = {made.file_name(ending): file.make(made) for ending, file in BRIEFING_FILES.items()}
        files[pages_file_name(made.case)] = person_pages(made.case, solution, absences)
        texts = [f"{name} {all_text(data)}".lower() for name, data in files.items()]
        return made, [{role for role, word in WORDS.items() if word.lower() in text} for text in texts]

    _, (page, deck, picture, pages) = words_in_files()
    assert page >= set(SHOWN) - {"id"} and deck >= set(SHOWN) - {"id"}
    assert picture >= {"leader", "case", "value"}
    assert pages >= {"leader", "id", "second", "case", "team", "column", "value"}

    mentions = [f"{word}.csv" if "file" in role else word for role, word in WORDS.items() if role != "column"]
    own_words = dict.fromkeys(("title", "notes", "marking"), ", ".join(mentions))
    assert words_in_files(**own_words)[1][0] == set(WORDS)
    coded, found = words_in_files(anonymise=True, **own_words)
    assert found == [set()] * 4
    key = code_key(coded).decode()
    rows = {"Team 1": "team", "Plot 1": "plot", "Attribute A": "column", coded.labels[WORDS["id"]]: "leader"}
    assert all(f"{code},{WORDS[role]}," in key for code, role in rows.items())


def test_provisional_codes_outlast_a_change_of_plan_and_are_none_of_the_final_ones():
    network = api.Network([api.Person("Ana", 3), api.Person("Bo", 2), api.Person("Cy")])
    case = api.Case(network, briefing=api.BriefingSettings(anonymise=True))
    one, other = (api.solve(api.Game(network, 1, must_watch=[person])) for person in ("Ana", "Cy"))
    early = Briefing(case, one, provisional=True).labels
    assert early == Briefing(case, other, provisional=True).labels
    assert not set(early.values()) & set(Briefing(case, other).labels.values())
