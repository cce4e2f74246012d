"""What counts as the same spelling of a name, and where its parts begin and end, in any script."""

import re
import unicodedata
from collections.abc import Callable, Iterator

# Writers put these in or leave them out: apostrophes, the ayn and the hamza, and the Arabic stretch.
_OPTIONAL = "'`´‘’ʹʻʼʾʿ\u0640"
# Letters that stand in for each other, though Unicode does not derive one from the other.
_PLAINER = str.maketrans("ıłøđħ\u06cc\u0649\u06a9", "ilodh\u064a\u064a\u0643")
# Latin, Greek and Cyrillic come before this. Most later scripts are written without spaces, or join
# small words on to the next, so a name can begin or end at any of their letters.
_FIRST_UNSPACED = "\u0530"

# These patterns run over the letters that `_kind` gives, and not over the text itself.
_SPACED_WORD = "U[Um]*[Lm]*|L[Lm]*|9[9m]*"
_PARTS = tuple(map(re.compile, ("[^ ]+", "[^ -]+", "[UL][ULm]*|o[om]*", _SPACED_WORD)))


class _Translation(dict[int, str]):
    """A table for `str.translate` that fills itself in."""

    def __init__(self, translate: Callable[[str], str]) -> None:
        self._translate = translate

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, self._translate(chr(code)))


def _fold(character: str) -> str:
    name = unicodedata.name(character, "")
    if character in _OPTIONAL or unicodedata.category(character) in ("Pd", "Cf") or "VARIATION SEL" in name:
        return ""
    if name.startswith("HANGUL SYLLABLE"):  # Taken apart, one syllable would be found inside another.
        return character
    plain = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", character).casefold())
    # Accents and vowel points have a combining class. The vowel signs of Indic scripts have none, and stay.
    return "".join(letter for letter in plain if not unicodedata.combining(letter)).translate(_PLAINER)


def _kind(character: str) -> str:
    """U or L for a spaced script's letter, o for another's, 9 a digit, m a mark, - optional, or a space."""
    if unicodedata.category(character).startswith("M"):
        return "m"
    if not (plain := _fold(character)):
        return "-"
    if character.isalpha():
        return "o" if plain[0] >= _FIRST_UNSPACED else "L" if character.islower() else "U"
    return "9" if character.isdecimal() else " "


_FOLDS, _KINDS = _Translation(_fold), _Translation(_kind)


def folded(text: str) -> str:
    """Text without its case, accents, hyphens, apostrophes, invisible characters and extra spaces."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_FOLDS).split())


def parts_of(name: str) -> list[str]:
    """Each word of a name, whole and in pieces: "al-Shehhi", and also "al" and "Shehhi"."""
    name = unicodedata.normalize("NFC", name)
    kinds = name.translate(_KINDS)
    parts = dict.fromkeys(name[slice(*found.span())] for part in _PARTS for found in part.finditer(kinds))
    return [*parts, *(half for part in parts for half in _unspaced_halves(part))]


def is_syllable(character: str) -> bool:
    """Whether this one character can be a whole surname, as in Chinese, Japanese and Korean."""
    return unicodedata.name(character, "").startswith(("CJK", "HANGUL"))


def _unspaced_halves(word: str) -> Iterator[str]:
    """Nothing shows where the surname ends in 王小明 or 山田太郎, so each likely place counts."""
    if 2 <= len(word) <= 6 and is_syllable(word[0]):
        yield from (word[:cut] for cut in range(1 if len(word) <= 3 else 2, len(word)))
        yield from (word[cut:] for cut in range(1, len(word) - 1))


class FoldedText:
    """A text in which to look for folded spellings. Places are those of `text`, which is in NFC."""

    def __init__(self, text: str) -> None:
        self.text = unicodedata.normalize("NFC", text)
        self._kinds = self.text.translate(_KINDS)
        letters: list[str] = []
        self._origins: list[int] = []
        for place, character in enumerate(self.text):
            for letter in _FOLDS[ord(character)]:
                if not letter.isspace() or letters[-1:] != [" "]:
                    letters.append(" " if letter.isspace() else letter)
                    self._origins.append(place)
        self._folded = "".join(letters)
        self._word_ends = {
            inside: word.end()
            for word in re.finditer(_SPACED_WORD, self._kinds)
            for inside in range(word.start() + 1, word.end())
        }

    def find(self, spelling: str) -> Iterator[tuple[int, int, int]]:
        """Wherever a word begins with this spelling: its start, the spelling's end and the word's end."""
        found = -1
        while (found := self._folded.find(spelling, found + 1)) >= 0:
            start, end = self._origins[found], self._origins[found + len(spelling) - 1] + 1
            while self._kinds[end : end + 1] == "m":
                end += 1
            if start not in self._word_ends:
                yield start, end, self._word_ends.get(end, end)
