"""The slide on what the latest records have changed."""

from collections.abc import Iterable, Iterator

from tpd_core.analysis.recent_changes import has_same_rules, latest_records
from tpd_core.analysis.replanning import change_of_plan
from tpd_core.model.recent_changes import RecentChange
from tpd_core.model.records.records import STATUSES
from tpd_core.model.text import counted, listed
from tpd_core.report.briefing.decision import day_text
from tpd_core.report.briefing.material import NOT_WORKED_OUT, Material
from tpd_core.report.briefing.slide import BODY_WIDTH, TEXT_SIZE, Slide, incomplete_if, points_of, sentences
from tpd_core.report.drawing.shapes import shortened
from tpd_core.report.words import findings, numbers, replanning, what_ifs

_MOST_NAMED = 3


def changes_slides(material: Material) -> Iterator[Slide]:
    if (change := latest_records(material.case)) is None:
        return
    points = {
        "Records": _records(material, change),
        "People": sentences(*_people(material, change)),
        "Damage": _damage(material, change),
        "Replanning": _replanning(material),
        "The shortlist": _shortlist(material, change),
    }
    yield Slide(incomplete_if(material.lacks_old_plan, _finding(material, change)), points=points_of(points))


def _finding(material: Material, change: RecentChange) -> str:
    subject = "New records add" if change.kind == "files" else "Counting other contacts adds"
    gained = numbers.people(len(change.new_people))
    if material.old_plan and (cut := findings.cut_text(change_of_plan(material.old_plan, material.solution))):
        what = gained if change.new_people else counted(change.new_ties, "tie")
        if change.new_people or change.new_ties:
            return f"{subject} {what}, and a new plan cuts the damage by {cut}"
        return f"With the records as they are now, a new plan cuts the damage by {cut}"
    if change.new_people or change.new_ties:
        return f"{subject} {gained} and {counted(change.new_ties, 'tie')}"
    if change.lost_ties:
        return (
            f"{counted(change.lost_ties, 'tie')} {'is' if change.lost_ties == 1 else 'are'} no longer counted"
        )
    return f"{subject} no people and no ties"


def _records(material: Material, change: RecentChange) -> str:
    done = shortened(change.title, TEXT_SIZE, BODY_WIDTH)
    if material.names.are_coded and change.kind == "files":  # A file's name may give the case away.
        done = "Added new records"
    counts = [counted(change.new_contacts, "new contact")] if change.new_contacts else []
    counts.append(counted(change.new_ties, "new tie"))
    lost = f"Left out: {counted(change.lost_ties, 'tie')} and {numbers.people(len(change.lost_people))}."
    return sentences(
        f"{done} on {day_text(change.date)}: {' and '.join(counts)}.",
        lost if change.lost_ties or change.lost_people else "",
    )


def _people(material: Material, change: RecentChange) -> Iterator[str]:
    yield _named(material, "New", change.new_people)
    yield _named(material, "Joining groups that were apart", change.joining)
    yield _named(material, "Gone quiet", change.gone_quiet)
    case = material.case
    since = {person for later in case.recent_changes if later is not change for person in later.lost_people}
    marks = case.records.marks
    groups = {
        **{f"Since {s}": [m for m in marks if m.id in since and m.status == s] for s in STATUSES},
        "Active again, though marked as having left": [m for m in marks if m.id in change.active_again],
    }
    for heading, marked in groups.items():
        if marked and material.names.are_coded:  # Those who have left the network have no code.
            yield f"{heading}: {numbers.people(len(marked))}."
        elif marked:
            yield f"{heading}: {_some_of([mark.name for mark in marked])}."


def _damage(material: Material, change: RecentChange) -> str:
    if change.before is None:
        return ""
    before, now = (replanning.figure_text(figures) for figures in (change.before, material.solution))
    other_rules = "The teams or the assumptions have changed too, so the two do not compare."
    return sentences(
        f"The worst case was {before} before, and is {now} now.",
        "" if has_same_rules(change, material.case) else other_rules,
    )


def _replanning(material: Material) -> str:
    if (old := material.old_plan) is None:
        return NOT_WORKED_OUT if material.lacks_old_plan else ""
    moved = len(old.changed_team)
    return sentences(
        what_ifs.change_sentence("A new plan", change_of_plan(old, material.solution)),
        f"It moves {numbers.people(moved)} to another team." if moved else "",
        "The old one no longer fits the case." if old.note else "",
    )


def _shortlist(material: Material, change: RecentChange) -> str:
    before, now = change.shortlist_before, material.solution.game.shortlist
    if before is None or now is None:
        return "" if before == now else "There was none before." if before is None else "There is none now."
    added, dropped = (
        [person for person in one if person not in other] for one, other in ((now, before), (before, now))
    )
    left = sum(person not in material.case.network.index for person in dropped)
    return (
        sentences(
            _named(material, "Added", added),
            _named(material, "Taken off", dropped),
            f"{numbers.people(left).capitalize()} on it left the network." if left else "",
        )
        or "It is unchanged."
    )


def _named(material: Material, heading: str, people: Iterable[str]) -> str:
    """Those who are still in the network."""
    names = [material.labels[person] for person in people if person in material.case.network.index]
    return f"{heading}: {_some_of(names)}." if names else ""


def _some_of(names: list[str]) -> str:
    return listed([shortened(name, TEXT_SIZE, BODY_WIDTH / 3) for name in names], _MOST_NAMED)
