"""What the words of a heading suggest about its column. They are evidence, and the values are too."""

import re
import unicodedata
from functools import lru_cache

from tpd_core.formats import headings


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_FIRST_END = _words(
    "source from src origin orig originating originator sender sending caller calling payer ego own "
    "subscriber served cdr a 1"
)
_SECOND_END = _words(
    "target to dst dest destination tgt term terminating receiver receiving recipient recipients callee "
    "called dialed dialled payee beneficiary alter other b 2"
)
PEOPLE = _words("name phone msisdn party offender accused defendant contact user") | {*headings.PERSONS}
EVENTS = _words("case incident crime offence offense operation group gang attack club") | {*headings.EVENTS}
DATES = _words("date day datetime timestamp time start when datum data fecha")
DURATIONS = _words("duration dur seconds secs sec billsec minutes mins length dauer durata duree duracion")
_PLACES = _words("cell cellid tower antenna site cgi lac bts location place city country region lat lon long")
_MEASURES = _words("type kind class status role year age amount cost weight strength count frequency score")
_NOT_PEOPLE = _PLACES | _MEASURES | DURATIONS | _words("imei imsi lrn smsc date time timestamp")


@lru_cache(maxsize=1024)
def words_of(heading: str) -> frozenset[str]:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", heading[:200]))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", plain)
    return frozenset(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def are_opposed(first: str, second: str) -> bool:
    """Whether these name the two ends of something, in this order: "Calling No" and "Called No"."""
    one, other = words_of(first), words_of(second)
    return bool((one - other) & _FIRST_END and (other - one) & _SECOND_END)


def are_alike(one: str, other: str) -> bool:
    """Whether they share a word or a stem, as the headings of two ends do in most languages."""
    share_a_stem = len(one) >= 4 and one[:4].casefold() == other[:4].casefold()
    return share_a_stem or bool(words_of(one) & words_of(other))


def denies_people(heading: str) -> bool:
    """Whether it names a place, a handset or a measure. A "cell phone" is none of those."""
    words = words_of(heading)
    return bool(words & _NOT_PEOPLE) and not words & {"phone", "msisdn"}
