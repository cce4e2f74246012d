"""A case's recent changes in its file."""

import datetime
from dataclasses import asdict
from typing import Any, get_args

from tpd_core.formats.case.fields import member, members, named_values, one_of
from tpd_core.model.checks import checked_amount, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.recent_changes import ChangeKind, OldPlan, RecentChange
from tpd_core.model.solution import Bounds

_TEXTS = ("title", "rules_before", "game_after")
_LISTS = ("new_people", "gone_quiet", "active_again", "disagreements", "warnings", "notes")
_COUNTS = ("new_ties", "lost_ties", "new_contacts", "repeated_contacts", "disagreement_count")


def stored_change(change: RecentChange) -> dict[str, Any]:
    return {
        "kind": change.kind,
        "date": change.date.isoformat(),
        **{name: getattr(change, name) for name in (*_TEXTS, *_LISTS, *_COUNTS)},
        "lost_people": dict(change.lost_people),
        "joined_groups": [
            {"first": first, "second": second, "through": through}
            for first, second, through in change.joined_groups
        ],
        "shortlist_before": change.shortlist_before,
        "before": change.before and change.before._asdict(),
        "old_plan": change.old_plan and asdict(change.old_plan),
        "is_read": change.is_read,
    }


def change_from(stored: Any) -> RecentChange:
    day = member(stored, "date", str)
    try:
        date = datetime.date.fromisoformat(day)
    except ValueError:
        raise InputError("The date of a recent change is not valid.") from None
    plain: dict[str, Any] = {
        **{name: member(stored, name, str) for name in _TEXTS},
        **{name: members(stored, name, str) for name in _LISTS},
        **{name: _count(stored, name) for name in _COUNTS},
    }
    before, old = (member(stored, key, dict, optional=True) for key in ("before", "old_plan"))
    return RecentChange(
        kind=one_of(stored, "kind", get_args(ChangeKind)),
        date=date,
        lost_people=named_values(stored, "lost_people", str),
        joined_groups=tuple(
            (_count(groups, "first"), _count(groups, "second"), members(groups, "through", str))
            for groups in members(stored, "joined_groups", dict)
        ),
        shortlist_before=(
            None if stored.get("shortlist_before") is None else members(stored, "shortlist_before", str)
        ),
        before=None if before is None else Bounds(*(_figure(before, name) for name in Bounds._fields)),
        old_plan=None if old is None else _old_plan(old),
        is_read=member(stored, "is_read", bool),
        **plain,
    )


def _old_plan(stored: Any) -> OldPlan:
    return OldPlan(
        _figure(stored, "damage"),
        _figure(stored, "upper_bound"),
        member(stored, "note", str),
        members(stored, "changed_team", str),
        member(stored, "beside", str),
    )


def _count(stored: Any, key: str) -> int:
    return checked_count(member(stored, key, int), f"A recent change's {key!r}")


def _figure(stored: Any, key: str) -> float:
    return checked_amount(member(stored, key, float), f"A recent change's {key!r}")
