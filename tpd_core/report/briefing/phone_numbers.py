"""Where a text holds a phone number, however it is written, and whose it is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

_FEWEST_DIGITS, _MOST_DIGITS, _LONGEST_COUNTRY_CODE = 7, 18, 3

# Spaces, brackets, slashes, every kind of dash, and invisible characters.
_GAP = r"[\s()\[\]（）/_·\-\xad\u200b-\u2015\u202a-\u202e\u2060-\u2069\u2212\uff0d]"
_RUN = re.compile(rf"\d+(?:(?:{_GAP}{{1,4}}|\.)\d+)*")
_TRUNK_ZERO = re.compile(r"^(\(?(?:\+|00) ?\d{1,3}\D+)0")
_YEAR = r"(?:19|20)\d\d"
_DATE_OR_DECIMAL = re.compile(
    rf"(?<![\d+])(?<!\d[-/.])(?:{_YEAR}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:{_YEAR}|\d\d)"
    rf"|{_YEAR} ?[-–/] ?{_YEAR}|\d{{1,2}}\.\d{{1,6}})(?![-/.]?\d)"
)

Span = tuple[int, int]


class PhoneBook:
    """The numbers within some texts, such as people's ids and names, each with the code of its owner."""

    def __init__(self, texts_by_code: Iterable[tuple[str, str]]) -> None:
        self._owners: defaultdict[str, set[str]] = defaultdict(set)
        self._owners_without_country: defaultdict[str, set[str]] = defaultdict(set)
        for code, written in texts_by_code:
            text = _in_ascii(written)
            for run in _long_runs(text):
                number = text[slice(*_with_its_opening(text, *run))]
                for digits in _readings(number):
                    self._owners[digits].add(code)
                for national in _without_country(number):
                    self._owners_without_country[national].add(code)

    def find(self, text: str) -> Iterator[tuple[Span, frozenset[str]]]:
        """Each number in the text with its owners. One that has none may still be someone's other phone."""
        text = _in_ascii(text)
        rest = list(text)
        for span in _stretches(text):
            if owners := self._owners_of(text[slice(*span)]):
                rest[slice(*span)] = "x" * (span[1] - span[0])
                yield span, frozenset(owners)
        for start, end in _long_runs(_DATE_OR_DECIMAL.sub(lambda found: "x" * len(found[0]), "".join(rest))):
            yield _with_its_opening(text, start, end), frozenset()

    def _owners_of(self, number: str) -> set[str]:
        for spellings, owners in (
            (_readings(number), self._owners),
            (_readings(number), self._owners_without_country),
            (_without_country(number), self._owners),
        ):
            if found := {code for digits in spellings for code in owners.get(digits, ())}:
                return found
        return set()


def _digits(number: str) -> str:
    """Without the zeros that start a national or an international call."""
    return re.sub(r"\D", "", number).lstrip("0")


def _readings(number: str) -> set[str]:
    """Its digits with and without a zero after the country code, as in +44 (0)20."""
    return {_digits(number), _digits(_TRUNK_ZERO.sub(r"\1", number))}


def _in_ascii(text: str) -> str:
    """Digits of any script as 0 to 9, each in its place."""
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text).replace("＋", "+")


def _without_country(number: str) -> Iterator[str]:
    """What may be left without a country code, which is all or the start of the first group of digits."""
    digits, first_group = _digits(number), _digits(re.findall(r"\d+", number)[0])
    is_international = number.lstrip("(").startswith(("+", "00"))
    for length in range(1, min(_LONGEST_COUNTRY_CODE, len(first_group)) + 1):
        # Without a + or 00, what comes before a trunk zero is another number.
        national = digits[length:].lstrip("0") if is_international else digits[length:]
        if len(national) >= _FEWEST_DIGITS:
            yield national


def _long_runs(text: str) -> Iterator[Span]:
    return (run.span() for run in _RUN.finditer(text) if sum(map(str.isdecimal, run[0])) >= _FEWEST_DIGITS)


def _stretches(text: str) -> Iterator[Span]:
    """Every series of groups of digits that could be one number, as a run may hold several, or a count."""
    for start, end in _long_runs(text):
        groups = list(re.compile(r"\d+").finditer(text, start, end))
        for place, first in enumerate(groups):
            length = 0
            for last in groups[place : place + _MOST_DIGITS]:
                length += len(last[0])
                if _FEWEST_DIGITS <= length <= _MOST_DIGITS:
                    yield _with_its_opening(text, first.start(), last.end())


def _with_its_opening(text: str, start: int, end: int) -> Span:
    """The span with any + before it, and with the bracket that closes inside it."""
    if opening := re.search(r"\+ ?\(?$", text[max(0, start - 3) : start]):
        start -= len(opening[0])
    if text[start - 1 : start] == "(" and re.match(r"[^(]*\)", text[start:end]):
        start -= 1
    return start, end
