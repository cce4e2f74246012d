"""Codes in place of names."""

import itertools
import random
import re
import secrets
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.report.briefing.phone_numbers import PhoneBook
from tpd_core.report.briefing.spelling import FoldedText, folded, is_syllable, parts_of

WITHHELD, WITHHELD_NUMBER = "[name]", "[number]"

# Alone, these name nobody, and many are everyday words.
_PARTICLE = re.compile(
    "a[lfv]|el|ibn|b[ei]n|bint|d[aeiou]|d[ao]s|de[lnrs]|della|l[aeo]|l[ao]s|v[ao]n|te[nr]|zu|of|the|and"
    "|ال|بن|ابن|بنت|בן"
)
# As a value, or in the name of a case or a team, these give nothing away. In a person's name they may.
_SAYS_NOTHING = re.compile(
    "[!-~]?|[0-9]{2}|yes|not?|true|false|none|unknown|other|the|and|for|from|with|out|a[nst]|i[nst]|o[fnr]"
    "|by|to|operation|case|network|team|monitoring|plan|plots?|calls?|log"
)
_MARKING_WORD = re.compile(
    r"\b(top|secret|confidential|restricted|official|sensitive|protected|unclassified|eyes|only)\b",
    re.IGNORECASE,
)
_WITHIN_A_NAME = re.compile("[ '’-]*")
_LONGEST_ENDING = 3
_SHUFFLING_SEED = secrets.randbits(63)


class _Mention(NamedTuple):
    """A place that may name any of `owners`. An initial or a particle counts only before more of the name."""

    start: int
    end: int
    owners: frozenset[str]
    counts_alone: bool = True


def person_codes(network: Network, plan: BasePlan | None) -> dict[str, str]:
    """A code for each id, numbered from the most watched, and unlike every real name and id.

    With no final plan, the order is random and the letter another. So the codes stay the same while a
    plan improves, and a key from afterwards cannot give anyone the wrong name.
    """
    real = {
        text.casefold() for person in network.people for text in (person.id, person.name, *person.aliases)
    }
    if plan is None:
        ranked = random.Random(_SHUFFLING_SEED).sample(network.ids, len(network))
    else:
        coverage = plan.coverage
        ranked = sorted(network.ids, key=lambda person: -coverage[person])
    for repeats in itertools.count(1):
        for letter in "TUV" if plan is None else "PXQ":
            codes = [
                f"{letter * repeats}{number:0{len(str(len(ranked)))}}" for number in range(1, len(ranked) + 1)
            ]
            if not real.intersection(
                code[:end].casefold() for code in codes for end in range(2, len(code) + 1)
            ):
                return dict(zip(ranked, codes, strict=True))
    raise AssertionError("Long enough codes are always free.")


def redacted_marking(marking: str, redact: Callable[[str], str]) -> str:
    """A marking's standard words stay, even if they are part of someone's name, as readers must see them."""
    pieces = _MARKING_WORD.split(" ".join(marking.split()))
    return "".join(piece if at % 2 else redact(piece) for at, piece in enumerate(pieces))


class Redactor:
    """Every way to mention a network's people, worked out once for any number of texts and any codes.

    `others` are names that have no code, and `values` are folded spellings: both are withheld, as is any
    phone number of nobody's. Numbers of one or two digits are left alone, even if they are someone's id.
    """

    def __init__(self, network: Network, others: Iterable[str] = (), values: Iterable[str] = ()) -> None:
        # Under these keys no id can be taken for what stands in for a name.
        self._ids = {str(position): person for position, person in enumerate(network.ids)}
        names = [
            (key, name)
            for key, person in zip(self._ids, network.people, strict=True)
            for name in {person.id, person.name, *person.aliases}
        ]
        self._phones = PhoneBook(names)
        self._owners: defaultdict[str, set[str]] = defaultdict(set)
        self._telling: set[str] = set()
        for key, name in (*names, *((WITHHELD, other) for other in others)):
            for spelling, tells in _spellings(name):
                self._add(spelling, key, tells)
        for spelling in values:
            if spelling not in self._owners:  # A column of surnames must not cost people their codes.
                self._add(spelling, WITHHELD, True)

    def redact(self, text: str, codes: Mapping[str, str]) -> str:
        """The analyst's own words with every name, id and part of one replaced, in any case and accents."""
        searched = FoldedText(text)
        mentions = [
            _Mention(*span, owners or frozenset([WITHHELD_NUMBER]))
            for span, owners in self._phones.find(searched.text)
        ]
        pieces, done = [], 0
        for start, end, meant, _ in _joined([*mentions, *self._mentions(searched)], searched.text):
            key = next(iter(meant)) if len(meant) == 1 else WITHHELD
            pieces += [searched.text[done:start], codes[self._ids[key]] if key in self._ids else key]
            done = end
        return "".join(pieces) + searched.text[done:]

    def _add(self, spelling: str, key: str, tells: bool) -> None:
        if key != WITHHELD or not _SAYS_NOTHING.fullmatch(spelling):
            self._owners[spelling].add(key)
            if tells:
                self._telling.add(spelling)

    def _mentions(self, searched: FoldedText) -> Iterator[_Mention]:
        for spelling, keys in self._owners.items():
            for start, end, word_end in searched.find(spelling):
                # "Al" and "Le" are names where "al" and "le" are not.
                is_capitalised = len(spelling) > 1 and searched.text[start].isupper()
                if end == word_end:
                    yield _Mention(start, end, frozenset(keys), spelling in self._telling or is_capitalised)
                elif is_capitalised and word_end - end <= min(
                    _LONGEST_ENDING, len(spelling) - _LONGEST_ENDING
                ):
                    # "Attas" or "Иванову". A short name allows less, or "Attack" would go too.
                    yield _Mention(start, word_end, frozenset())


def _spellings(name: str) -> Iterator[tuple[str, bool]]:
    """The folded ways to mention this name, each with whether it gives the person away by itself."""
    whole = folded(name)
    if not whole or _is_small_number(name.strip()):
        return
    yield whole, True
    yield whole.replace(" ", ""), True
    for part in parts_of(name):
        spelling = folded(part)
        if len(spelling) == 1:
            if not _is_small_number(part):
                yield spelling, is_syllable(spelling)
        elif _PARTICLE.fullmatch(spelling):
            # At either end it may be a name, as in "Le Duan", unless its case says otherwise: "de Gaulle".
            is_at_an_end = spelling in (whole.split()[0], whole.split()[-1])
            yield spelling, is_at_an_end and part.islower() == name.islower()
        elif spelling and not _is_small_number(part):
            yield spelling, True


def _is_small_number(text: str) -> bool:
    return text.isdigit() and len(text) <= 2


def _joined(mentions: Iterable[_Mention], text: str) -> list[_Mention]:
    """One mention for each run that overlaps, or that spells out one person, in the order of the text."""
    kept: list[_Mention] = []
    # From the right, so that a particle finds the name that follows it.
    for mention in sorted(mentions, key=lambda mention: (-mention.end, mention.start, not mention.owners)):
        if kept:
            following = kept[-1]
            if mention.start >= following.start:
                continue
            shared = mention.owners & following.owners
            overlaps = mention.end > following.start
            if overlaps or (shared and _WITHIN_A_NAME.fullmatch(text, mention.end, following.start)):
                kept[-1] = _Mention(mention.start, following.end, shared)
                continue
        if mention.counts_alone:
            kept.append(mention)
    return kept[::-1]
