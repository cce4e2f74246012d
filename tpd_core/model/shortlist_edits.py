"""Changes to a case's shortlist and its authorities. Each returns a new case."""

import datetime
from collections.abc import Iterable
from dataclasses import replace

from tpd_core.model.authorities import Authorities
from tpd_core.model.case import Case
from tpd_core.model.references import with_field


def with_shortlist(case: Case, people: Iterable[str], asked: Authorities) -> Case:
    """Take up a shortlist, with what it was chosen under. The dates stay the case's."""
    listed = set(people)
    in_order = tuple(person for person in case.network.ids if person in listed)
    authorities = replace(asked, most=max(asked.most or 1, len(in_order)), ends=case.authorities.ends)
    return replace(with_field(case, "settings.shortlist", in_order), authorities=authorities)


def without_shortlist(case: Case) -> Case:
    """Anyone may be watched again, but nobody after their authority has ended."""
    return with_field(with_field(case, "settings.shortlist", None), "authorities.most", None)


def add_to_shortlist(case: Case, people: Iterable[str]) -> Case:
    """Nobody makes way for them, so the list grows if it has no room."""
    added = tuple(people)
    barred = tuple(person for person in case.authorities.barred if person not in added)
    return with_shortlist(
        case, (*(case.settings.shortlist or ()), *added), replace(case.authorities, barred=barred)
    )


def set_authority_end(case: Case, people: Iterable[str], end: datetime.date | None) -> Case:
    """Give these people a last day on which they may be watched or, for None, take it away."""
    ends = {**case.authorities.ends, **dict.fromkeys(people, end)}
    return with_field(case, "authorities.ends", {person: day for person, day in ends.items() if day})


def required_but_unlisted(case: Case) -> list[str]:
    """Those who must be watched and are not on the shortlist. While there are any, there is no game."""
    listed = case.settings.shortlist
    return [] if listed is None else [person for person in case.settings.must_watch if person not in listed]


def room_on_shortlist(case: Case) -> int | None:
    """The most people that it may have. None if there is no shortlist."""
    listed = case.settings.shortlist
    return None if listed is None else max(case.authorities.most or 1, len(listed))
