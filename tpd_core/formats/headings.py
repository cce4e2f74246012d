"""What the headings of columns and the keys of attributes mean, whatever their case and spacing."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tpd_core.formats.graphs.graphml_names import TRUE_ID
from tpd_core.formats.values import quoted
from tpd_core.model.errors import InputError

# In each list, the plainest comes first.
IDS = ("id", "personid", "nodeid", "actorid", "vertexid", "memberid", "suspectid", "identifier", "key", "uid")
NAMES = (
    "name",
    "fullname",
    "personname",
    "displayname",
    "label",
    "nodelabel",
    "sharedname",
    "vname",
    "names",
    "nodename",
)
PERSONS = ("person", "people", "actor", "node", "vertex", "member", "suspect", "individual", "participant")
EVENTS = (
    "event",
    "eventid",
    "eventname",
    "meeting",
    "meetingid",
    "affiliation",
    "organisation",
    "organization",
)
CAPABILITIES = ("capability", "capabilities", "capabilityscore", "capabilityvalue", "capabilitylevel")
# Only the first is read without being asked for, as the rest may well mean something else.
DETECTIONS = ("detectionchance", "detection", "detectionprobability", "detectability")
STRENGTHS = ("strength", "tiestrength")
WEIGHTS = (*STRENGTHS, "weight", "edgeweight", "tieweight", "weights", "value", "count", "frequency")
TOTALS = ("total", "totals", "sum", "grandtotal")
XS, YS = ("x", "posx"), ("y", "posy")

_END_WORDS = (
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"),
    ("source", "destination"), ("origin", "destination"), ("sender", "receiver"), ("sender", "recipient"),
    ("caller", "callee"), ("caller", "called"), ("caller", "receiver"), ("ego", "alter"),
    ("von", "nach"), ("quelle", "ziel"), ("source", "cible"), ("origen", "destino"),
)  # fmt: skip
_NOUNS = ("id", "", "node", "nodeid", "person", "personid", "actor", "name", "label")
END_PAIRS = (
    *((first + noun, second + noun) for noun in _NOUNS for first, second in _END_WORDS),
    *((noun + first, noun + second) for noun in _NOUNS if noun for first, second in _END_WORDS),
    ("startid", "endid"),
    ("id", "tieid"),
)
# These could be people too ("Person 1", "v2"), so they are headings only if they do not come again.
LOOSE_END_PAIRS = (
    *(
        (noun + first + ending, noun + second + ending)
        for noun in (*PERSONS, "id", "name", "entity", "party", "user", "character", "v")
        for first, second in ("12", "ab", "ij")
        for ending in ("id", "", "name")
    ),
    *(
        (noun, other)
        for noun in (*PERSONS, "name", "id")
        for other in ("contact", "associate", "knows", "friend", "linkedto", "connectedto", "partner")
    ),
    ("u", "v"),
    ("i", "j"),
)

# An export puts this before an attribute whose own name would be read as one of the above.
ESCAPE = "attribute:"
# Whose caseload someone is in. A plain "team" may well be the network's own.
TEAM = "monitoring_team"
DETECTION = "detection_chance"
_RESERVED = {*IDS, *NAMES, *CAPABILITIES, DETECTIONS[0], *STRENGTHS, *XS, *YS, "data", "attributes"}
_RESERVED.update(("coverage", "monitoringteam"))
_RESERVED.update(end for pair in END_PAIRS for end in pair)


@lru_cache(maxsize=4096)
def key_of(heading: str) -> str:
    """A heading without its case, punctuation or a remark in brackets."""
    return re.sub(r"(?<=\w)\s?\([^()]*\)$|[\W_]", "", heading.casefold())


def first_named(headings: Iterable[str], keys: Iterable[str]) -> str | None:
    """The heading that has the earliest of these keys."""
    by_key = {key_of(heading): heading for heading in reversed(list(headings))}
    return next((by_key[key] for key in keys if key in by_key), None)


def first_pair(headings: Sequence[str], pairs: Iterable[tuple[str, str]]) -> tuple[int, int] | None:
    places = {key_of(heading): place for place, heading in reversed(list(enumerate(headings)))}
    return next(
        ((places[one], places[other]) for one, other in pairs if one in places and other in places), None
    )


def picked(headings: Sequence[str], wanted: str, what: str = "column") -> str:
    """The heading that the user means by `wanted`."""
    if wanted in headings:
        return wanted
    if key_of(wanted) and (found := first_named(headings, [key_of(wanted)])) is not None:
        return found
    known = ", ".join(map(quoted, headings[:20])) or "none"
    raise InputError(f"There is no {what} {quoted(wanted)}. The file has: {known}.")


def escaped(attribute: str) -> str:
    clashes = (
        key_of(attribute) in _RESERVED or not key_of(attribute) or attribute.startswith((ESCAPE, TRUE_ID))
    )
    return ESCAPE + attribute if clashes else attribute
