"""GraphML allows only name tokens as ids and attribute names. The true text travels beside the token."""

from collections.abc import Iterable
from functools import cache
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import fromstring

# The attribute that holds a person's id, and the start of the description that holds an attribute's name.
TRUE_ID = "tpd.id"
TRUE_NAME = "Name in TPD: "


def name_tokens(texts: Iterable[str]) -> dict[str, str]:
    """A different token for each text, and the text itself where that is one already."""
    tokens = {text: "".join(c if _is_allowed(c) else "_" for c in text) for text in texts}
    taken = {text for text, token in tokens.items() if text == token}
    for number, (text, token) in enumerate(tokens.items()):
        if token != text:
            while token in taken:
                token = f"{token}.{number}"
            tokens[text] = token
            taken.add(token)
    return tokens


@cache
def _is_allowed(character: str) -> bool:
    """The parser knows XML's long table of the characters that a name may hold."""
    try:
        fromstring(f"<a{character}a/>")
    except ParseError:
        return character == ":"
    return True
