"""People who may be one person, by the spellings of their numbers and names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from rapidfuzz import fuzz, process

from tpd_core.formats.tables.columns.phone_numbers import same_numbers
from tpd_core.model.checks import check_kind, checked_count
from tpd_core.model.network import Network

# Out of 100. One wrong letter passes in a name of nine, and two in a name of seventeen.
_LEAST_LIKENESS = 88
_NAMES_AT_ONCE = 1000

Likeness = tuple[str, str, str]
"""Two spellings, and what they have in common."""


@dataclass(frozen=True)
class Duplicate:
    """Two people who may be one.

    Attributes:
        kept, merged: Their ids, as `merge_people` takes them. The one with more ties is kept.
        reason: A sentence.

    >>> from tpd_core import Network, Person, find_duplicates
    >>> find_duplicates(Network([Person("Ana Ruiz"), Person("RUIZ, Ana")]))[0].reason
    "'Ana Ruiz' and 'RUIZ, Ana' are the same name."
    """

    kept: str
    merged: str
    reason: str


def find_duplicates(network: Network, most: int = 200) -> tuple[Duplicate, ...]:
    """Suggest people to merge. Nothing is merged.

    Parameters:
        network: Its ids, names and aliases are compared.
        most: How many to give at most.

    Returns:
        Spellings of one number, then of one name, then like names, then initials that fit one name.

    >>> from tpd_core import Network, Person, find_duplicates
    >>> len(find_duplicates(Network([Person("07700 900123"), Person("+447700900123")])))
    1
    """
    check_kind(network, Network, "Where duplicates are looked for")
    checked_count(most, "The number of duplicates", least=1)
    owners: defaultdict[str, dict[str, None]] = defaultdict(dict)
    names: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for person in network.people:
        for text in (person.id, person.name, *person.aliases):
            owners[text][person.id] = None
        for text in (person.name, *person.aliases):
            if any(map(str.isalpha, text)):
                names[" ".join(sorted(_words(text)))][text] = None
    spellings = {key: list(texts) for key, texts in names.items()}
    found: dict[frozenset[str], Duplicate] = {}
    for search in (
        _same_numbers(owners),
        _same_names(spellings),
        _like_names(spellings),
        _initials(spellings),
    ):
        for one, other, likeness in search:
            reason = f"Both are called {one!r}." if one == other else f"{one!r} and {other!r} {likeness}."
            for pair in ((a, b) for a in owners[one] for b in owners[other] if a != b):
                kept, merged = sorted(
                    pair, key=lambda p: (-network.degrees[network.index[p]], network.index[p])
                )
                found.setdefault(frozenset(pair), Duplicate(kept, merged, reason))
                if len(found) == most:
                    return tuple(found.values())
    return tuple(found.values())


def _words(name: str) -> list[str]:
    letters = (c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return re.findall(r"\w+", re.sub("['’]", "", "".join(letters)))


def _same_numbers(owners: Mapping[str, object]) -> Iterator[Likeness]:
    for first, *others in same_numbers(owners):
        yield from ((first, other, "are the same number") for other in others)


def _same_names(spellings: Mapping[str, list[str]]) -> Iterator[Likeness]:
    for texts in spellings.values():
        yield from (
            (*pair, "are the same name")
            for pair in [*zip(texts, texts, strict=True), *combinations(texts, 2)]
        )


def _like_names(spellings: Mapping[str, list[str]]) -> Iterator[Likeness]:
    """Names that hold different numbers, such as "Suspect 11" and "Suspect 12", are meant to differ."""
    by_numbers: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for key in spellings:
        by_numbers[tuple(re.findall(r"\d+|\b\w\b", key))].append(key)
    alike: list[tuple[int, str, str]] = []
    for keys in (keys for keys in by_numbers.values() if len(keys) > 1):
        # A misspelling can change the order of the sorted words, so they are compared as written too.
        for texts in (keys, [" ".join(_words(spellings[key][0])) for key in keys]):
            for start in range(0, len(keys), _NAMES_AT_ONCE):
                some, later = texts[start : start + _NAMES_AT_ONCE], texts[start:]
                scores = process.cdist(
                    some, later, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS, dtype=np.uint8
                )
                pairs = np.argwhere(np.triu(scores, 1)).tolist()
                alike += [(-int(scores[i, j]), keys[start + i], keys[start + j]) for i, j in pairs]
    for _, one, other in sorted(alike):
        yield spellings[one][0], spellings[other][0], "are spelt nearly alike"


def _initials(spellings: Mapping[str, list[str]]) -> Iterator[Likeness]:
    fitting: defaultdict[str, list[str]] = defaultdict(list)
    for key, texts in spellings.items():
        words = key.split()
        for at, word in enumerate(words):
            if len(words) > 1 and len(word) > 1 and word.isalpha():
                fitting[" ".join(sorted([*words[:at], word[0], *words[at + 1 :]]))].append(texts[0])
    for key, texts in spellings.items():
        if len(fitting.get(key, ())) == 1 and max(map(len, key.split())) > 1:
            yield texts[0], fitting[key][0], "differ only by an initial"
