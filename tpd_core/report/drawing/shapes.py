"""The few shapes that exported pictures are made of. SVG and slides draw the same ones."""

import unicodedata
from dataclasses import dataclass
from typing import Literal

from tpd_core.report.colours import INK

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    radius: float
    fill: str
    outline: str
    tooltip: str = ""


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str


@dataclass(frozen=True)
class Lines:
    """Several polylines in one style."""

    paths: tuple[tuple[Point, ...], ...]
    colour: str
    width: float = 1.0


@dataclass(frozen=True)
class Area:
    points: tuple[Point, ...]
    fill: str


@dataclass(frozen=True)
class Text:
    """One line, with `y` at its middle."""

    x: float
    y: float
    text: str
    size: float
    anchor: Anchor = "start"
    colour: str = INK
    bold: bool = False


Shape = Circle | Box | Lines | Area | Text


def text_width(text: str, size: float) -> float:
    """A slight overestimate for common sans-serif fonts, as the reader's font is not known."""
    return size * sum(map(_character_width, text))


def is_right_to_left(text: str) -> bool:
    """Whether the first letter is of a script such as Arabic or Hebrew."""
    directions = (unicodedata.bidirectional(character) for character in text)
    return next((direction for direction in directions if direction in ("L", "R", "AL")), "L") != "L"


def shortened(text: str, size: float, width: float) -> str:
    """One line that fits, ending in an ellipsis if it was cut."""
    text = " ".join(text.split())
    if text_width(text, size) <= width:
        return text
    used = 1.0
    for length, character in enumerate(text):
        used += _character_width(character)
        if used * size > width:
            return text[:length].rstrip() + ("…\u200f" if is_right_to_left(text) else "…")
    return text


def wrapped(text: str, size: float, width: float) -> list[str]:
    """The lines that a paragraph takes. A word too long for one line is split."""
    lines = [""]
    for word in text.split():
        fits = text_width(word, size) <= width
        for number, piece in enumerate([word] if fits else word):
            longer = f"{lines[-1]} {piece}".lstrip() if number == 0 else lines[-1] + piece
            if text_width(longer, size) <= width:
                lines[-1] = longer
            else:
                lines.append(piece)
    return lines


def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "MW@%…":
        return 1.0
    if unicodedata.combining(character):
        return 0.0
    if character in " iljtfrI.,:;'-()":
        return 0.34
    return 0.86 if character in "mw" else 0.72 if character.isupper() else 0.58
