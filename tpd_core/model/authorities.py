"""What an analyst says about the shortlist: how to choose it, and when each person's authority ends."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from tpd_core.model.checks import check_kind, checked_count, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.read_only import ReadOnlyDict


@dataclass(frozen=True)
class Authorities:
    """No plan depends on these. The shortlist itself, which one does, is in a case's `Settings`.

    Parameters:
        most: The most people that the next shortlist may have. None if none has been asked for.
        kept: The ids of those who stay on it, whoever else is chosen.
        barred: The ids of those who are never chosen for it.
        ends: The last day on which each person may be watched, by id.

    >>> from datetime import date
    >>> from tpd_core import Authorities
    >>> Authorities(25, kept=["Ana"], ends={"Ana": date(2030, 3, 31)}).kept
    ('Ana',)
    """

    most: int | None = None
    kept: tuple[str, ...] = ()
    barred: tuple[str, ...] = ()
    ends: Mapping[str, datetime.date] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if self.most is not None:
            object.__setattr__(self, "most", checked_count(self.most, "The size of the shortlist", least=1))
        for name in ("kept", "barred"):
            object.__setattr__(
                self, name, checked_items(getattr(self, name), f"Those {name} for the shortlist")
            )
        check_kind(self.ends, Mapping, "The ends of the authorities")
        for end in self.ends.values():
            if type(end) is not datetime.date:
                raise InputError(f"The end of an authority must be a date, not {end!r}.")
        object.__setattr__(self, "ends", ReadOnlyDict(self.ends))
