"""`tpd shortlist`."""

import datetime
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis.schedule import teams_of
from tpd_core.analysis.shortlist import Shortlisted, choose_and_solve, game_to_choose_in, with_price
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, Output, case_output, check_outputs
from tpd_core.cli.running import announcing_loop, find_plan, interruptible, print_json, say_if_stopped
from tpd_core.cli.terminal import print_lines, table
from tpd_core.formats import save_case
from tpd_core.formats.sources import checked_ending
from tpd_core.model import shortlist_edits
from tpd_core.model.authorities import Authorities
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.recording import record_changes
from tpd_core.report.person_pages import most_watched_first, write_person_pages
from tpd_core.report.words import numbers, people, proofs, shortlists
from tpd_core.solvers import closed_form

# Of the time limit: for starting Python, before this module's clock runs, and for printing and saving.
_UNTIMED_SECONDS = 2.5
_IMPORTED_AT = time.monotonic()


@click.command("shortlist")
@case_argument
@click.option("--people", "most", type=int, metavar="K", help="The most people who may ever be watched.")
@click.option("--keep", metavar="ID", multiple=True, help="Someone who stays on the shortlist. Repeatable.")
@click.option("--bar", metavar="ID", multiple=True, help="Someone who is never chosen. Repeatable.")
@click.option(
    "--authority-ends",
    "ends",
    metavar="[ID=]DATE",
    multiple=True,
    help="The last day on which someone, or everyone on the shortlist, may be watched. Repeatable.",
)
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the solved case to this file.")
@click.option("--pages", type=OUTPUT_FILE, help="Save one page a person as .html, to print.")
@click.option("--marking", metavar="TEXT", help="A handling marking for the pages.  [default: the case's]")
@json_flag
@click.pass_context
def command(
    context: click.Context,
    case: Case,
    most: int | None,
    keep: tuple[str, ...],
    bar: tuple[str, ...],
    ends: tuple[str, ...],
    output: Path | None,
    pages: Path | None,
    marking: str | None,
    as_json: bool,
) -> None:
    """Choose whom to seek authority for, and plan within them.

    Choosing is a search, so a better shortlist may exist. A case's own is left as it is unless --people,
    --keep or --bar asks for a change. The method is auto, unless it is given or the case has caseloads.
    """
    if pages:
        checked_ending(pages, [".html"])
    check_outputs(case_output(output), Output("the pages", pages, ".html"))
    is_choosing = most is not None or bool(keep or bar) or case.settings.shortlist is None
    asked, dates = _asked(case, most, keep, bar), [_end_in(case, text) for text in ends]
    if is_choosing and context.params["method"] is None and not case.options.asks_for_caseloads:
        case = replace(case, options=replace(case.options, method="auto"))
    if marking is not None:
        case = replace(case, briefing=replace(case.briefing, marking=marking))
    before = case
    with interruptible() as cancel:
        loop, limit = announcing_loop(cancel), case.options.time_limit
        if is_choosing:
            game = game_to_choose_in(case)
            closed_form.prepare(None, game.detection_is_certain)
            # Reading and loading count, but compiling must not leave the search with nothing.
            seconds = max(limit / 2, limit - _UNTIMED_SECONDS - (time.monotonic() - _IMPORTED_AT))
            found = choose_and_solve(loop, game, asked, case.options, seconds)
            case = shortlist_edits.with_shortlist(case, found.people, asked)
        else:
            found = with_price(loop, find_plan(case, cancel), case.options)
        case = case.with_solution(found.solution)
        for person, end in sorted(dates, key=lambda date: date[0] is not None):  # Someone's own date wins.
            case = shortlist_edits.set_authority_end(case, [person] if person else found.people, end)
        if as_json:
            print_json(found.to_dict())
        else:
            print_lines(*_summary(case, found))
            say_if_stopped(not cancel.is_set())
        if output:
            save_case(record_changes(before, case), output)
        if pages:
            write_person_pages(case, pages, announce=loop.announce, cancel=cancel)


def _asked(case: Case, most: int | None, keep: tuple[str, ...], bar: tuple[str, ...]) -> Authorities:
    """The flags add to what the case says, and overrule it."""
    most = shortlist_edits.room_on_shortlist(case) if most is None else most
    if most is None:
        raise InputError("Say how many people the shortlist may have: give --people.")
    kept, barred = ([case.network.find(person).id for person in named] for named in (keep, bar))

    def joined(earlier: tuple[str, ...], added: list[str], moved: list[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*(person for person in earlier if person not in moved), *added]))

    old = case.authorities
    return Authorities(most, joined(old.kept, kept, barred), joined(old.barred, barred, kept))


def _end_in(case: Case, text: str) -> tuple[str | None, datetime.date]:
    who, _, day = (part.strip() for part in text.rpartition("="))
    try:
        end = datetime.date.fromisoformat(day)
    except ValueError:
        raise InputError(f"--authority-ends takes 2030-03-31 or ID=2030-03-31, not {text!r}.") from None
    return case.network.find(who).id if who else None, end


def _summary(case: Case, found: Shortlisted) -> Iterator[str]:
    solution, labels = found.solution, people.labels_with_ids(case.network)
    yield shortlists.price_sentence(solution, found.anyone)
    yield from filter(None, [proofs.doubt_sentence(solution)])
    yield from (shortlists.claims_sentence(solution, found.anyone), "", "The shortlist, with coverage:")
    coverage, rows = solution.plan.coverage, []
    teams = teams_of(solution.plan)
    for person in most_watched_first(solution):
        end = case.authorities.ends.get(person)
        notes = [teams.get(person), "kept" * (person in case.authorities.kept), f"until {end}" if end else ""]
        rows.append((numbers.percent(coverage[person]), ", ".join([labels[person], *filter(None, notes)])))
    yield from table(rows)
