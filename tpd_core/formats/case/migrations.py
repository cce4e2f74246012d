"""Case files of earlier versions, brought up to the present one before they are read."""

from collections.abc import Callable
from typing import Any

from tpd_core.formats.case.digests import attack_digest
from tpd_core.formats.case.fields import member

Document = dict[str, Any]


def _from_version_1(document: Document) -> None:
    """Version 1 had no teams, no digest of the attacker's mix, and no figures for the other plots."""
    member(document, "options", dict)["teams"] = {"names": [], "pins": {}}
    if (schedule := member(document, "schedule", dict, optional=True)) is not None:
        schedule["teams"] = {}
    for key in ("solution", "pinned"):
        if (stored := member(document, key, dict, optional=True)) is not None:
            member(stored, "options", dict)["teams"] = {"names": [], "pins": {}}
            stored["other_plots"] = None
            stored["attack_digest"] = attack_digest(stored)


def _from_version_2(document: Document) -> None:
    """Version 2 did not say which release saved it, and had no authorities or plots of concern."""
    document["authorities"] = {"most": None, "kept": [], "barred": [], "ends": {}}
    document["plots_of_concern"] = []
    document["saved_by"] = None


# The step at index n takes version n + 1 to the next. A released step never changes.
_STEPS: tuple[Callable[[Document], None], ...] = (_from_version_1, _from_version_2)
VERSION = len(_STEPS) + 1


def migrate(document: Document, version: int) -> None:
    for step in _STEPS[version - 1 :]:
        step(document)
