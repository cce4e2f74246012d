"""Briefings and schedules, from a result to a file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from tpd_core.analysis.briefing import gather
from tpd_core.analysis.schedule import Tasking, with_team_names_of
from tpd_core.analysis.solving import solve_or_reuse, with_fitting_pins
from tpd_core.analysis.steps import Loop
from tpd_core.formats.sources import check_writable, checked_ending, is_same_place, write_atomically
from tpd_core.model.case import Case, Schedule
from tpd_core.model.checks import check_kind, checked_path
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.exports import BRIEFING_FILES, SCHEDULE_FILES, code_key, coded_words, schedule_file
from tpd_core.report.tasking import tasking_with_warning, withdrawn_sentence
from tpd_core.report.words import proofs
from tpd_core.solvers.monitor import CancelSignal


@dataclass(frozen=True)
class BriefingReport:
    """What to know before passing a briefing on.

    Attributes:
        missing: What it lacks, in sentences: a proof, or figures that were not worked out.
        to_check: The title and the notes of an anonymised briefing, as it shows them. Read these,
            as nicknames and misspellings get no code.
        withdrawn: Who is left out of its schedule and why, in a sentence. If anyone is, draw a new one.

    >>> from tpd_core import BriefingSettings, Case, read_network, write_briefing
    >>> settings = BriefingSettings("After Atta", sections=["plan"], anonymise=True)
    >>> report = write_briefing(Case(read_network("krebs19").network, briefing=settings), "plan.html")
    >>> report.to_check[0].startswith("Title: After P")
    True
    """

    missing: tuple[str, ...]
    to_check: tuple[str, ...]
    withdrawn: str = ""


def write_briefing(
    case: Case,
    path: str | Path,
    *,
    key: str | Path | None = None,
    announce: Callable[[str], None] = lambda step: None,
    cancel: CancelSignal | None = None,
) -> BriefingReport:
    """Write a case's briefing, with the figures that its sections ask for.

    Parameters:
        case: Its `briefing` says what to include. One with no current solution is solved first.
        path: Ends in ".html", ".pptx" or, for the network picture alone, ".svg".
        key: A CSV file to write who is behind each code to. Giving it anonymises the briefing.
        announce: Called with a sentence before each long step.
        cancel: Once it is set, the briefing is written with what there is, and says what it lacks.

    Returns:
        What the briefing lacks, and what to check in it.

    >>> from tpd_core import Case, Game, read_network, solve, write_briefing
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> write_briefing(Case.of(solution), "briefing.html").missing
    ()
    """
    check_kind(case, Case, "What a briefing is made of")
    path = checked_path(path, "Where to write the briefing")
    ending = checked_ending(path, BRIEFING_FILES)
    check_writable(path)
    if key is not None:
        check_writable(key := checked_path(key, "Where to write the key"))
        if is_same_place(path, key):
            raise InputError(f"Cannot write both the briefing and the key to {path}: give each its own file.")
        case = replace(case, briefing=replace(case.briefing, anonymise=True))
    sections = () if ending == ".svg" else case.briefing.sections
    if stored := case.current_solution:  # It is briefed as it is, whatever the case's own options.
        case = replace(case, options=stored.options)
    loop = Loop(cancel, announce, saved=case.results.entries)
    solution = solve_or_reuse(loop, with_fitting_pins(case))
    if case.schedule:
        case = replace(case, schedule=with_team_names_of(solution.plan, case.schedule))
    briefing = Briefing(case, solution, **gather(loop, case, solution, sections)._asdict())
    write_atomically(path, BRIEFING_FILES[ending].make(briefing))
    if key is not None:
        write_atomically(key, code_key(briefing))
    has_coded_words = case.briefing.anonymise and ending != ".svg"
    withdrawn = (
        Tasking.of(case.schedule, case).still_withdrawn if case.schedule and "schedule" in sections else ()
    )
    proof = [proofs.proof_sentence(solution)] if solution.lacks_proof else []
    return BriefingReport(
        (*proof, *(briefing.lacks if sections else ())),
        tuple(coded_words(briefing)) if has_coded_words else (),
        withdrawn_sentence(withdrawn),
    )


def write_schedule(schedule: Schedule, path: str | Path, network: Network | Case | None = None) -> None:
    """Write a schedule as a person × period grid, with each person's team if it has teams.

    Parameters:
        schedule: As `draw_schedule` makes it.
        path: Ends in ".xlsx" or ".csv".
        network: The case, or only its network, for people's names. Without it, they go by their ids.
            Anyone who has left it, or whom the case says cannot be watched, is left out with a warning.

    Returns:
        Nothing.

    >>> from datetime import date
    >>> from pathlib import Path
    >>> from tpd_core import Plan, draw_schedule, write_schedule
    >>> write_schedule(draw_schedule(Plan(["a"], [[True]], [1.0]), 1, date(2030, 1, 1)), "days.csv")
    >>> Path("days.csv").read_text(encoding="utf-8-sig").split()
    ['Person,2030-01-01', 'a,1']
    """
    check_kind(schedule, Schedule, "What is written")
    path = checked_path(path, "Where to write the schedule")
    ending = checked_ending(path, SCHEDULE_FILES)
    write_atomically(path, schedule_file(tasking_with_warning(schedule, network), ending))
