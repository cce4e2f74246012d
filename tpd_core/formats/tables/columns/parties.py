"""The people in a cell that holds more than an id: several of them, display names, or both ends of a tie."""

import re
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.utils import getaddresses
from typing import NamedTuple

from tpd_core.formats.tables.columns.phone_numbers import is_phone_number
from tpd_core.formats.values import text_of

ADDRESS = re.compile(r"\b[\w.+%=&'-]{1,64}@[\w-]+(?:\.[\w-]+)*")
_BRACKETED = re.compile(rf"[\[(<](?:mailto:|smtp:)?({ADDRESS.pattern})[\])>]", re.IGNORECASE)
_NUMBER = re.compile(r"(?<![\w+])(?:\+|\((?=\d{2,5}\)))?\d[\d ().-]{5,20}\d(?!\w)")
_ENTRY = re.compile(r'(?:"[^"]*"|[^;|\n])+')
_ROLE = re.compile(r"(?i)(?:^|(?<=[\s;,]))(from|to|cc|bcc|general):")
_BETWEEN_ENDS = re.compile(r"<?-+>|[→↔]| [-–/] ")
# What is left of a cell that lists bare addresses, even as Python prints them.
_PUNCTUATION = re.compile(r"(?:frozenset)?[\W_]*")


class Party(NamedTuple):
    id: str
    name: str = ""


def parties_in(cell: str) -> list[Party]:
    """Each address or number with any name beside it. An entry with neither is its own id."""
    entries = map(str.strip, _ENTRY.findall(re.sub(r"\n[ \t]+", " ", cell)))
    # "undisclosed-recipients:;" names nobody.
    return [party for entry in entries if entry and entry[-1] != ":" for party in _parties(entry)]


def sides_of(cell: str) -> tuple[list[Party], list[Party]]:
    """Who is at each end, in "From: Ana To: Bo", "Ana -> Bo" or "Ana; Bo". One alone is at the second."""
    _, *labelled = _ROLE.split(cell)
    if not labelled:
        parties = [party for side in _BETWEEN_ENDS.split(cell) for party in parties_in(side)]
        return (parties[:1], parties[1:]) if len(parties) > 1 else ([], parties)
    senders: list[Party] = []
    recipients: list[Party] = []
    for role, text in zip(labelled[::2], labelled[1::2], strict=True):
        (senders if role.lower() == "from" else recipients).extend(parties_in(text.strip(" ,")))
    return senders, recipients


def has_roles(cell: str) -> bool:
    return _ROLE.match(cell) is not None


def numbers_in(text: str) -> list[str]:
    return [number for number in _NUMBER.findall(text) if is_phone_number(number)]


def _parties(entry: str) -> list[Party]:
    if "<" in (bracketed := _BRACKETED.sub(r"<\1>", entry)) and (mailboxes := _mailboxes(bracketed)):
        return mailboxes
    pattern, ids = ADDRESS, ADDRESS.findall(entry)
    if not ids:
        pattern, ids = _NUMBER, numbers_in(entry)
    rest = pattern.sub("", entry)
    if not ids or (len(ids) == 1 and entry.lower().startswith("sip")):
        return [Party(text_of(entry))]
    if len(ids) > 1 or _PUNCTUATION.fullmatch(rest):
        return [Party(text_of(one)) for one in ids]
    return [Party(text_of(ids[0]), _name(re.sub(r"[<\[(]\s*[>\])]", "", rest)))]


def _mailboxes(entry: str) -> list[Party]:
    """Exports seldom quote "Holt, Rena", which the standard's parser then takes for two entries."""
    found, surname = [], ""
    for name, address in getaddresses([entry]):
        if ADDRESS.fullmatch(address):
            found.append(Party(text_of(address).lower(), _name(surname + name) if name else ""))
        surname = "" if "@" in address or not address else f"{address}, "
    # The parser gives up on an entry that breaks the standard, and nobody may be lost for that.
    return found if len(found) >= max(1, len(_BRACKETED.findall(entry))) else []


def _name(text: str) -> str:
    if "=?" in text:
        with suppress(HeaderParseError, LookupError, UnicodeError):
            text = str(make_header(decode_header(text)))
    return "" if "@" in text else text_of(text.strip("\"' ,:"))
