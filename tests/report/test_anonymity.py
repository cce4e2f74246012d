"""No spelling of a name survives in the analyst's own words, and little else is touched."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tpd_core import Network, Person
from tpd_core.report.briefing.anonymity import Redactor


def coded(text, *names):
    network = Network([Person(str(number), name=name) for number, name in enumerate(names, 1)])
    return Redactor(network).redact(text, {person: f"P{person}" for person in network.ids})


@pytest.mark.parametrize(
    ("name", "mention"),
    [
        ("İbrahim Yılmaz", "İbrahim"),
        ("İbrahim Yılmaz", "ibrahim YILMAZ"),
        ("Wei Li", "Li"),
        ("राम शर्मा", "शर्मा"),
        ("ana reyes", "Reyes"),
        ("ana_reyes92", "reyes"),
        ("AnaReyes", "Reyes"),
        ("Ana Reyes", "anareyes"),
        ("Ana Reyes", "Reyes Ana"),
        ("José Núñez", unicodedata.normalize("NFD", "Núñez")),
        (unicodedata.normalize("NFD", "José Núñez"), "José"),
        ("José Núñez", "Nunez"),
        ("Łukasz Weiß", "LUKASZ WEISS"),
        ("Οδυσσέας Ελύτης", "ΕΛΥΤΗΣ"),
        ("Sean O'Neil", "O’Neil"),
        ("Wail Alshehri", "al-Shehri"),
        ("Ann Smith-McDonald", "mcdonald"),
        ("Mohamed Atta", "Ａｔｔａ"),
        ("Mohamed Atta", "At\xadta"),
        ("محمد عطا", "مُحَمَّد"),
        ("王小明", "小明"),
        ("王小明", "王"),
        ("山田太郎", "山田"),
        ("김민준", unicodedata.normalize("NFD", "민준")),
        ("Osama bin Laden", "bin Laden"),
        ("Juan de la Cruz", "de la cruz"),
        ("le duan", "le"),
        ("Thanh Van Do", "Van"),
        ("Thanh Van Do", "do"),
        ("🦊", "🦊"),
    ],
)
def test_a_mention_gets_the_code(name, mention):
    assert coded(f"Ask {mention}, today.", name) == "Ask P1, today."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Atta's file", "P1's file"),
        ("Atta2 Atta™ x_atta", "P12 P1™ x_P1"),
        ("AttaFile", "P1File"),
        ("Attas Wohnung", "[name] Wohnung"),
        ("письмо Иванову", "письмо [name]"),
        ("王小明华", "[name]"),
        ("Atta\nAtta", "P1\nP1"),
    ],
)
def test_a_name_is_found_against_whatever_touches_it(text, expected):
    assert coded(text, "Mohamed Atta", "Пётр Иванов", "王小明", "明华") == expected


def test_ordinary_words_are_left_alone():
    names = ("Osama bin Laden", "de Gaulle", "marwan al-shehhi", "John A. Smith", "Wei Li", "Isa Atta")
    text = "A list is a de facto bin, says Hill et al. Attack: 2 likely."
    assert coded(text, *names) == text


SCRIPTS = {
    "Latin": "abdeiklnsuzßıİéñøåșễǆ",
    "Greek": "αβεηικλσςωάΐᾳ",
    "Cyrillic": "авеийклнёїя",
    "Armenian": "աբգեւև",
    "Georgian": "აბგდე",
    "Hebrew": ["א", "ד", "ם", "שָׁ", "לֹ"],
    "Arabic": ["أ", "آ", "ح", "د", "ع", "ي", "مُ"],
    "Devanagari": ["क", "रा", "शि", "र्मा", "\u095b", "सिं"],
    "Tamil": ["க", "மொ", "ரா", "ன்"],
    "Thai": ["ส", "ม", "ชั", "น้ำ"],
    "Han": "王李小明田\uf900",
    "Kana": "たろがパジ",
    "Hangul": "김이민준",
}
CASES = (str, str.lower, str.upper, str.title, str.casefold, str.swapcase)


@st.composite
def spelled(draw, text):
    form = draw(st.sampled_from(["NFC", "NFD", "NFKC", "NFKD"]))
    return unicodedata.normalize(form, draw(st.sampled_from(CASES))(text))


@pytest.mark.parametrize("letters", SCRIPTS.values(), ids=SCRIPTS)
@settings(max_examples=150)
@given(data=st.data())
def test_no_part_of_a_name_survives_in_any_script_case_or_normal_form(letters, data):
    words = st.lists(st.sampled_from(letters), min_size=2, max_size=6).map("".join)
    parts = data.draw(st.lists(words, min_size=1, max_size=2))
    name = data.draw(spelled(" ".join(parts)))
    mention = data.draw(st.sampled_from([*parts, " ".join(parts)]).flatmap(spelled))
    # Only a particle, which the name's own case marks as one, may stay.
    if mention in ("al", "el", "de", "da", "di", "du", "la", "le", "zu") and not name.islower():
        mention = mention.title()
    assert coded(f"({mention}) 12", name) == "(P1) 12"


@given(st.text(min_size=1), st.text())
def test_any_name_is_gone_from_any_text(name, around):
    name = f"{name}qq"
    assert "qq" not in coded(f"{around.replace('q', '')} {name}.", name)
