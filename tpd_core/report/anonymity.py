"""Codes in place of names."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from tpd_core.network import Network
from tpd_core.plan import Plan

WITHHELD = "[name]"
_WORD = re.compile(r"\w+")
# Scripts that are written without spaces, or join small words on to the next, mark no word's edge.
_SPACED = "0-9A-Za-z\u00c0-\u052f"


def person_codes(network: Network, plan: Plan) -> dict[str, str]:
    """A code for each id, numbered from the most watched, and unlike every real name and id."""
    real = {text.casefold() for person in network.people for text in (person.id, person.name)}
    ranked = sorted(network.ids, key=lambda person: -plan.coverage[person])
    for repeats in itertools.count(1):
        for letter in "PXQ":
            codes = [
                f"{letter * repeats}{number:0{len(str(len(ranked)))}}" for number in range(1, len(ranked) + 1)
            ]
            if not real.intersection(
                code[:end].casefold() for code in codes for end in range(2, len(code) + 1)
            ):
                return dict(zip(ranked, codes, strict=True))
    raise AssertionError("Long enough codes are always free.")


def redacted(text: str, network: Network, codes: Mapping[str, str], others: Iterable[str] = ()) -> str:
    """The analyst's own words with every name, id and capitalised part of a name replaced.

    Numbers of one or two digits are left alone, even if they are someone's id.
    """
    owners: defaultdict[str, set[str]] = defaultdict(set)
    named = [(codes[person.id], name) for person in network.people for name in (person.id, person.name)]
    for code, name in [*named, *((WITHHELD, other) for other in others)]:
        parts = [
            part for part in _WORD.findall(name) if len(part) > 2 and not (part.islower() or part.isdigit())
        ]
        for form in (name, *parts):
            if not (form.isdigit() and len(form) <= 2):
                owners[" ".join(form.lower().split())].add(code)
    # Only what can occur goes into the pattern, which would otherwise have thousands of branches.
    lowered = " ".join(text.lower().split())
    forms = sorted((form for form in owners if form and form in lowered), key=len, reverse=True)
    if not forms:
        return text

    def replacement(match: re.Match[str]) -> str:
        found = owners[forms[int(match.lastindex or 1) - 1]]
        return next(iter(found)) if len(found) == 1 else WITHHELD

    return re.sub("|".join(f"({_pattern(form)})" for form in forms), replacement, text, flags=re.IGNORECASE)


def _pattern(form: str) -> str:
    before = f"(?<![{_SPACED}])" if re.match(f"[{_SPACED}]", form[0]) else ""
    after = f"(?![{_SPACED}])" if re.match(f"[{_SPACED}]", form[-1]) else ""
    return before + r"\s+".join(map(re.escape, form.split())) + after
