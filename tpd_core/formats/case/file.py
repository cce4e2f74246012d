"""The case file: one versioned JSON document that holds a whole case. See docs/formats.md."""

import datetime
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from tpd_core.formats.case.authorities import (
    authorities_from,
    concerns_from,
    stored_authorities,
    stored_concerns,
)
from tpd_core.formats.case.compression import MOST_PLAIN_BYTES, compressed, expanded, json_bytes, plain_length
from tpd_core.formats.case.digests import game_digest
from tpd_core.formats.case.fields import (
    checked,
    member,
    members,
    named_values,
    network_from,
    stored_network,
)
from tpd_core.formats.case.migrations import VERSION, migrate
from tpd_core.formats.case.recent_changes import change_from, stored_change
from tpd_core.formats.case.records import history_from, records_from, stored_history, stored_records
from tpd_core.formats.case.schedule import schedule_from, stored_schedule
from tpd_core.formats.case.solution import options_from, solution_from, stored_options, stored_solution
from tpd_core.formats.case.view import stored_view, view_from
from tpd_core.formats.import_report import ImportReport, some_of
from tpd_core.formats.sources import naming, write_atomically
from tpd_core.model.case import BriefingSettings, Case, Settings
from tpd_core.model.checks import check_kind, checked_amount, checked_count, checked_path
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.network import Network, Positions
from tpd_core.model.records.building import with_records
from tpd_core.model.saved_results import SavedResults
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.version import __version__

CASE_ENDING = ".tpd.json"
_MARK = "tpd-case"
_FIRST_WITH_RECORDS = 3


def case_to_bytes(case: Case) -> bytes:
    """The case as a file, which is JSON however large it is. One that could not be opened is refused."""
    with naming("The case cannot be saved"):
        game = _game_of(case.settings, case.network)
        solution = case.current_solution if game else None
        has_results = game is not None and case.results.entries and case.results.game == game_digest(game)
        document: dict[str, Any] = {
            "name": case.name,
            "network": stored_network(case.network),
            "positions": {person: list(place) for person, place in case.positions.items()},
            "settings": asdict(case.settings),
            "options": stored_options(case.options),
            "solution": stored_solution(solution) if solution else None,
            "schedule": stored_schedule(case.schedule, case.network) if case.schedule else None,
            "pinned": _stored_pinned(case.pinned, case.network) if case.pinned else None,
            "todays_list": list(case.todays_list),
            "briefing": _stored_briefing(case.briefing),
            "view": stored_view(case.view, case.network),
            "authorities": stored_authorities(case.authorities),
            "plots_of_concern": stored_concerns(case.plots_of_concern),
            "records": stored_records(case.records, case.network),
            "history": stored_history(case.history),
            "recent_changes": list(map(stored_change, case.recent_changes)),
            "results": vars(case.results) if has_results else None,
        }
        networks = [case.network]
        if case.pinned and document["pinned"]["network"]:
            networks.append(case.pinned.game.network)
        # Written out, the headings and ids of a large network could take far more than it does itself.
        is_small = sum(map(plain_length, networks)) <= MOST_PLAIN_BYTES
        if is_small and len(data := _file_with(document)) <= MOST_PLAIN_BYTES:
            return data
        return _file_with({"compressed": compressed(document)})


def _file_with(parts: dict[str, Any]) -> bytes:
    parts = {"format": _MARK, "version": VERSION, "saved_by": __version__, **parts}
    lines = (b' "%b": %b' % (key.encode(), json_bytes(part)) for key, part in parts.items())
    return b"{\n%b\n}\n" % b",\n".join(lines)


def save_case(case: Case, path: str | Path) -> None:
    """Save a whole case, in one step, as a file that only its owner can read.

    Parameters:
        case: Its solution is left out if it no longer matches the settings.
        path: By convention it ends in ".tpd.json". A file that is there is replaced.

    Returns:
        Nothing.

    >>> from tpd_core import Case, Game, open_case, read_network, save_case, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> save_case(Case.of(solution), "krebs.tpd.json")
    >>> open_case("krebs.tpd.json")[0].solution.plan == solution.plan
    True
    """
    check_kind(case, Case, "What is saved")
    write_atomically(checked_path(path, "Where to save the case"), case_to_bytes(case))


def is_case(document: Any) -> bool:
    return isinstance(document, dict) and document.get("format") == _MARK


def case_from(document: Any) -> tuple[Case, ImportReport]:
    version = document.get("version")
    if type(version) in (int, float) and document["version"] > VERSION:
        raise InputError(
            f"This case file is version {version}, from a newer TPD. This one reads up to {VERSION}: "
            "update TPD to open it."
        )
    notes: list[str] = []
    with naming("The case file is damaged"):
        if "compressed" in document:
            document = expanded(member(document, "compressed", str))
        migrate(document, checked_count(version, "The version", least=1))
        case = _case(document, notes)
    if version < _FIRST_WITH_RECORDS:
        case = with_records(case)
    people, ties = len(case.network.people), len(case.network.ties)
    return case, ImportReport(format="TPD case file", people=people, ties=ties, notes=tuple(notes))


def _case(document: dict[str, Any], notes: list[str]) -> Case:
    network = network_from(member(document, "network", dict))
    settings = _among(network, _settings(member(document, "settings", dict)), notes)
    solution = pinned = schedule = None
    if (stored := member(document, "solution", dict, optional=True)) is not None:
        solution = _solution(stored, settings, network, "stored plan", notes)
    if (stored := member(document, "pinned", dict, optional=True)) is not None:
        own = member(stored, "network", dict, optional=True)
        its_network = network if own is None else network_from(own)
        pinned = _solution(
            stored, _settings(member(stored, "settings", dict)), its_network, "pinned plan", notes
        )
    if (stored := member(document, "schedule", dict, optional=True)) is not None:
        schedule = schedule_from(stored)
    return Case(
        network=network,
        positions=_positions(member(document, "positions", dict)),
        settings=settings,
        options=_pinning_among(network, options_from(member(document, "options", dict)), notes),
        solution=solution,
        schedule=schedule,
        pinned=pinned,
        briefing=_briefing(member(document, "briefing", dict)),
        name=member(document, "name", str, optional=True) or "",
        todays_list=members(document, "todays_list", str) if "todays_list" in document else (),
        view=view_from(member(document, "view", dict, optional=True) or {}),
        authorities=authorities_from(member(document, "authorities", dict)),
        plots_of_concern=concerns_from(members(document, "plots_of_concern", dict)),
        records=records_from(member(document, "records", dict, optional=True), network),
        history=history_from(member(document, "history", list, optional=True) or []),
        recent_changes=tuple(map(change_from, member(document, "recent_changes", list, optional=True) or [])),
        results=results_from(document.get("results")),
    )


def results_from(stored: Any) -> SavedResults:
    """They can be worked out again, so damage to them does not keep a case from opening."""
    try:
        return SavedResults(member(stored, "game", str), named_values(stored, "entries", str))
    except InputError:
        return SavedResults()


def _game_of(settings: Settings, network: Network) -> Game | None:
    """None for a case in the middle of editing, such as one with no people yet."""
    try:
        return settings.game(network)
    except InputError:
        return None


def _solution(
    stored: Any, settings: Settings, network: Network, what: str, notes: list[str]
) -> Solution | None:
    game = _game_of(settings, network)
    solution = solution_from(stored, game) if game else None
    if solution is None:
        notes.append(f"The network or settings were changed outside TPD, so the {what} was dropped.")
    return solution


def _stored_pinned(pinned: Solution, network: Network) -> dict[str, Any]:
    own = pinned.game.network
    return {
        "network": None if own == network else stored_network(own),
        "settings": asdict(Settings.of(pinned.game)),
        **stored_solution(pinned),
    }


def _settings(stored: Any) -> Settings:
    resources = member(stored, "resources", int, optional=True)
    detection = member(stored, "detection", float, optional=True)
    return Settings(
        None if resources is None else checked_count(resources, "Resources"),
        checked_amount(member(stored, "delta", float), "The network effect δ"),
        members(stored, "must_watch", str),
        members(stored, "cannot_watch", str),
        1.0 if detection is None else detection,
        member(stored, "largest_plot", int, optional=True),
        None if stored.get("shortlist") is None else members(stored, "shortlist", str),
    )


def _among(network: Network, settings: Settings, notes: list[str]) -> Settings:
    if gone := [
        person for person in settings.must_watch + settings.cannot_watch if person not in network.index
    ]:
        notes.append(f"Must-watch and cannot-watch were dropped for people who are gone: {some_of(gone)}.")
    return replace(
        settings,
        must_watch=tuple(person for person in settings.must_watch if person in network.index),
        cannot_watch=tuple(person for person in settings.cannot_watch if person in network.index),
        shortlist=settings.shortlist
        and tuple(person for person in settings.shortlist if person in network.index),
    )


def _pinning_among(network: Network, options: SolveOptions, notes: list[str]) -> SolveOptions:
    if gone := [person for person in options.teams.pins if person not in network.index]:
        notes.append(f"Pins to teams were dropped for people who are gone: {some_of(gone)}.")
    return replace(options, teams=options.teams.among(network.index))


def _positions(stored: dict[str, Any]) -> Positions:
    if not all(isinstance(place, list) and len(place) == 2 for place in stored.values()):
        raise InputError("Each position must be two numbers.")
    return {person: (checked(x, float, "x"), checked(y, float, "y")) for person, (x, y) in stored.items()}


def _stored_briefing(briefing: BriefingSettings) -> dict[str, Any]:
    days = {"date": briefing.date, "until": briefing.until}
    return asdict(briefing) | {key: day and day.isoformat() for key, day in days.items()}


def _briefing(stored: Any) -> BriefingSettings:
    sections = members(stored, "sections", str)
    title, notes = member(stored, "title", str), member(stored, "notes", str)
    author, marking, *days = (
        member(stored, key, str, optional=True) or "" for key in ("author", "marking", "date", "until")
    )
    try:
        date, until = (datetime.date.fromisoformat(day) if day else None for day in days)
    except ValueError:
        raise InputError("The briefing's date is not valid.") from None
    anonymise = member(stored, "anonymise", bool)
    return BriefingSettings(title, notes, sections, anonymise, author, marking, date, until)
