"""One page to print for each person on the shortlist, for whoever authorises watching them."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from tpd_core.analysis.person import Absence, facts_about, weigh_absences
from tpd_core.analysis.solving import solve_or_reuse, with_fitting_pins
from tpd_core.analysis.steps import Loop
from tpd_core.formats.sources import check_writable, checked_ending, write_atomically
from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind, checked_path
from tpd_core.model.errors import InputError
from tpd_core.model.solution import Solution
from tpd_core.report.briefing.names import Names
from tpd_core.report.printing import render_page
from tpd_core.report.words import numbers, people
from tpd_core.solvers.monitor import CancelSignal

NOT_WORKED_OUT = "This had not been worked out when the page was made."


def write_person_pages(
    case: Case,
    path: str | Path,
    *,
    announce: Callable[[str], None] = lambda step: None,
    cancel: CancelSignal | None = None,
) -> None:
    """Write a page for each person on a case's shortlist: the facts, and what leaving them off would cost.

    Parameters:
        case: Its briefing's marking heads each page, and an anonymised briefing's codes stand for the names.
            One with no current solution is solved first.
        path: Ends in ".html".
        announce: Called with a sentence before each long step. The costs take a few seconds a person.
        cancel: Once it is set, the pages are written with what there is, and say what they lack.

    Returns:
        Nothing.

    >>> from pathlib import Path
    >>> from tpd_core import Case, Network, Person, Settings, write_person_pages
    >>> case = Case(Network([Person("a", 3), Person("b")]), settings=Settings(1, shortlist=("a",)))
    >>> write_person_pages(case, "people.html")
    >>> "The best stand-in found is b." in Path("people.html").read_text(encoding="utf-8")
    True
    """
    check_kind(case, Case, "What the pages are made of")
    path = checked_path(path, "Where to write the pages")
    checked_ending(path, [".html"])
    check_writable(path)
    if not case.settings.shortlist:
        raise InputError("The pages are of the people on the shortlist, and this case has none.")
    if stored := case.current_solution:
        case = replace(case, options=stored.options)
    loop = Loop(cancel, announce, stop_when_settled=True, saved=case.results.entries)
    solution = solve_or_reuse(loop, with_fitting_pins(case))
    absences = weigh_absences(loop, solution, case, most_watched_first(solution))
    write_atomically(path, person_pages(case, solution, absences))


def most_watched_first(solution: Solution) -> list[str]:
    """The people on its shortlist."""
    coverage = solution.plan.coverage
    return sorted(solution.game.shortlist or (), key=lambda person: -coverage[person])


def pages_file_name(case: Case) -> str:
    return "shortlist.html" if case.briefing.anonymise else case.file_name(".html", "shortlist")


def person_pages(case: Case, solution: Solution, absences: Mapping[str, Absence]) -> bytes:
    network, game, pages = case.network, solution.game, []
    names = Names(case, solution)
    codes = names.labels if names.are_coded else None
    shown = replace(solution, plan=names.plan)
    for person in most_watched_first(solution):
        facts, absence = facts_about(network, person), absences.get(person)
        cost = list(people.absence_sentences(solution, absence, codes)) if absence else []
        if absence and None in absence:
            cost.append(f"Who would take their place: {NOT_WORKED_OUT.lower()}" if cost else NOT_WORKED_OUT)
        pages.append(
            {
                "name": names.labels[person],
                "facts": list(people.fact_rows(facts, case, names.are_coded)),
                "ties": people.tie_rows(facts, network, codes),
                "watching": people.watching_sentence(shown, person, codes),
                "cost": cost,
            }
        )
    plots = f"up to {numbers.people(game.largest_plot)}" if game.largest_plot else "any size"
    return render_page(
        "person_pages.html",
        pages=pages,
        case_name="Codes for names" if codes else case.shown_name,
        date=case.briefing.date or datetime.date.today(),
        marking=names.marking,
        setting=f"The plan watches {game.list_size:,} at a time, from a shortlist of {len(pages):,}, "
        f"against plots of {plots}. Damage is what the worst plot would do, times its chance of going "
        "undetected, in the units of capability.",
        no_evidence=people.NO_EVIDENCE,
    )
