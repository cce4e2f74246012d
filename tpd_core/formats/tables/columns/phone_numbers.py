"""Phone numbers: which texts are one, which are the same one, and which a spreadsheet has ruined."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

from tpd_core.formats.values import quoted
from tpd_core.model.errors import InputError

_PHONE = re.compile(r"(?:tel:)?\(?\+?[0-9(][0-9 ()./-]{5,24}[0-9]")
# A decimal, an IP address, or a cell tower's global id.
_NOT_PHONE = re.compile(r"\d+\.\d+|\d{1,3}(\.\d{1,3}){3}|[2-7]\d\d-\d{2,3}-\d{3,}-\d+")
_SCIENTIFIC = re.compile(r"\+?[1-9]([.,]\d+)?e\+(0[6-9]|[12]\d)", re.IGNORECASE)
_PADDED_WITH_ZEROS = re.compile(r"[1-9]\d{5}0{6,}")
# With fewer digits, two numbers may well end alike by chance.
_DIGITS_OF_A_NATIONAL_NUMBER = 9


def digits_of(text: str) -> str:
    """Without the zeros that start a national or an international call."""
    return re.sub(r"\D", "", text.replace("(0)", "")).lstrip("0")


def is_phone_number(text: str) -> bool:
    if not _PHONE.fullmatch(text) or _NOT_PHONE.fullmatch(text):
        return False
    # Fifteen bare digits are a handset's or a SIM card's.
    return 7 <= len(digits_of(text)) <= 14 + ("+" in text)


def same_numbers(texts: Iterable[str]) -> list[list[str]]:
    """Each number that is written in several ways, with its spellings in the order given."""
    order = {text: place for place, text in enumerate(dict.fromkeys(texts))}
    spellings: defaultdict[str, list[str]] = defaultdict(list)
    for text in filter(is_phone_number, order):
        spellings[digits_of(text)].append(text)
    with_country: defaultdict[str, list[str]] = defaultdict(list)
    for digits, written in spellings.items():
        is_international = any("+" in text or text.startswith("00") for text in written)
        for national in (digits[1:], digits[2:], digits[3:]):
            is_telling = is_international or len(national) >= _DIGITS_OF_A_NATIONAL_NUMBER
            if is_telling and any("+" not in text for text in spellings.get(national, ())):
                with_country[national].append(digits)
    for national in sorted(with_country, key=len):
        # A number that two countries have could be either.
        if len(with_country[national]) == 1:
            spellings[with_country[national][0]] += spellings.pop(national)
    return [sorted(written, key=order.__getitem__) for written in spellings.values() if len(written) > 1]


def refuse_rounded(ids: Collection[str], place_of: Callable[[str], str]) -> None:
    rounded = [text for text in ids if _SCIENTIFIC.fullmatch(text)]
    # Formatted as numbers again, they keep six digits and end in zeros.
    padded = [text for text in ids if _PADDED_WITH_ZEROS.fullmatch(text)]
    if len(padded) > max(1, sum(len(text) >= 12 for text in ids) / 2):
        rounded += padded
    if rounded:
        raise InputError(
            f"{place_of(rounded[0])} has {quoted(rounded[0])}, a number that Excel has rounded, so different "
            "people would become one. The lost digits cannot be restored: open the original file here, or "
            "bring its numbers into Excel as text."
        )
