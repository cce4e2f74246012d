"""The files that a briefing or a schedule can be saved as, by ending."""

from collections.abc import Callable
from typing import NamedTuple

from tpd_core.analysis.schedule import Tasking, schedule_tables
from tpd_core.formats import table_to_csv, tables_to_xlsx
from tpd_core.model.case import Case
from tpd_core.model.recording import history_table
from tpd_core.report.briefing.deck import briefing_deck
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.briefing.web_page import briefing_html, network_svg


class BriefingFile(NamedTuple):
    label: str
    make: Callable[[Briefing], bytes]


BRIEFING_FILES = {
    ".html": BriefingFile("Web page", briefing_html),
    ".pptx": BriefingFile("PowerPoint", briefing_deck),
    ".svg": BriefingFile("Network picture", network_svg),
}
SCHEDULE_FILES = {".xlsx": "Excel workbook", ".csv": "CSV"}
CHECK_CODED_WORDS = "Check your own words before you share this. Nicknames and misspellings get no code."


def schedule_file(tasking: Tasking, ending: str) -> bytes:
    tables = schedule_tables(tasking)
    return tables_to_xlsx(tables) if ending == ".xlsx" else table_to_csv(tables["Schedule"])


def history_file(case: Case, ending: str) -> bytes:
    table = history_table(case)
    return tables_to_xlsx({"History": table}) if ending == ".xlsx" else table_to_csv(table)


def coded_words(briefing: Briefing) -> list[str]:
    """An anonymised briefing's title, marking and notes, for the analyst to check before passing it on."""
    notes = briefing.notes.strip()
    marking = [f"Marking: {briefing.marking}"] if briefing.marking else []
    return [
        f"Title: {briefing.title}",
        *marking,
        *filter(str.strip, f"Notes: {notes}".splitlines() if notes else ()),
    ]


def code_key(briefing: Briefing) -> bytes:
    """A CSV file of who is behind each code, for the analyst to keep apart from the briefing."""
    rows = sorted(
        (briefing.labels[person.id], person.name, person.id) for person in briefing.case.network.people
    )
    return table_to_csv([("Code", "Name", "Id"), *rows, *((*pair, "") for pair in briefing.other_codes)])
