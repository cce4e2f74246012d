"""What the words of a heading suggest about its column. They are evidence, and the values are too."""

import re
import unicodedata
from functools import lru_cache

from tpd_core.formats import headings


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_FIRST_END = _words(
    "source from src origin orig originating originator sender sending caller calling payer ego own "
    "subscriber served cdr ani debtor remitter a 1"
)
_SECOND_END = _words(
    "target to dst dest destination tgt term terminating receiver receiving recipient recipients callee "
    "called dialed dialled payee beneficiary alter other dnis creditor bene b 2"
)
PEOPLE = _words("name phone msisdn party offender accused defendant contact user") | {*headings.PERSONS}
EVENTS = _words("case incident crime offence offense operation group gang attack club") | {*headings.EVENTS}
DATES = _words("date day datetime timestamp time start when datum data fecha")
DURATIONS = _words("duration dur seconds secs sec billsec minutes mins length dauer durata duree duracion")
_PLACES = _words("cell cellid tower antenna site cgi lac bts location place city country region lat lon long")
_MEASURES = _words("type kind class status role year age amount cost weight strength count frequency score")
# Alone or with `LABELS`, these head what a log says of a row: "Txn ID", "Call Direction", "SMS Centre".
_OF_A_ROW = _words(
    "txn tx txid txhash tran trans transaction hash uuid guid row seq block blockno message msg call thread "
    "direction involvement result outcome disposition currency balance centre center body content"
)
LABELS = _words("id no nr num number name ref reference code title")
COPIES = _words("cc ccs bcc bccs cci cco ccn copy kopie blindkopie copie copia")
_EQUIPMENT = _words("ip ipaddr gateway gw trunk port device mac node span channel leg host bank")
_PARTIES = _words("party number phone msisdn user account acct calling called caller callee ani dnis")
_NOT_PEOPLE = _PLACES | _MEASURES | DURATIONS | _words("imei imsi lrn smsc date time timestamp")


@lru_cache(maxsize=1024)
def words_of(heading: str) -> frozenset[str]:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", heading[:200]))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", plain)
    return frozenset(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def are_opposed(first: str, second: str) -> bool:
    """Whether these name the two ends of something, in this order: "Calling No" and "Called No"."""
    one, other = words_of(first), words_of(second)
    if one & {"account", "acct", "customer"} and (other - one) & {"counter", "counterparty"}:
        return True
    return bool((one - other) & _FIRST_END and (other - one) & _SECOND_END)


def names_a_category(heading: str) -> bool:
    return frozenset() < words_of(heading) <= _MEASURES | _OF_A_ROW


def names_a_party(heading: str) -> bool:
    return bool(words_of(heading) & _PARTIES) and not names_equipment(heading)


def names_equipment(heading: str) -> bool:
    """What a contact passes through. It is the network itself only if no columns name the parties."""
    return bool(words_of(heading) & _EQUIPMENT)


def are_alike(one: str, other: str) -> bool:
    """Whether they share a word or a stem, as the headings of two ends do in most languages."""
    share_a_stem = len(one) >= 4 and one[:4].casefold() == other[:4].casefold()
    return share_a_stem or bool(words_of(one) & words_of(other))


def denies_people(heading: str) -> bool:
    """Whether it names a place, a handset, a measure or the row itself. A "cell phone" is none of those."""
    words = words_of(heading)
    if words & _OF_A_ROW and words <= _OF_A_ROW | (LABELS - {"number", "name"}) | {"service", "sms"}:
        return True
    return bool(words & _NOT_PEOPLE) and not words & {"phone", "msisdn"}
