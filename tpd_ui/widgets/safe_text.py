"""Text that may hold names or other words of the user's. It never passes through Markdown."""

import string
from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from tpd_core.model.network import Network
from tpd_core.model.plans.lists import WatchList
from tpd_core.model.text import and_more

Style = Literal["plain", "headline", "lead", "label", "muted", "strong", "note", "warning", "error"]

_MOST_NAMES, _MOST_ON_A_LIST = 14, 30
_WITHOUT_PUNCTUATION = str.maketrans(string.punctuation, " " * len(string.punctuation))


def say(text: str, style: Style = "plain") -> None:
    role = ' role="alert"' if style == "error" else ""
    st.html(f'<p class="tpd-{style}"{role}>{escape(text)}</p>')


def plain_label(text: str) -> str:
    """The user's words as a widget's label: without the punctuation that Markdown is made of."""
    return " ".join(text.translate(_WITHOUT_PUNCTUATION).split()) or "…"


def bullets(items: Iterable[str]) -> None:
    if rows := "".join(f"<li>{escape(item)}</li>" for item in items):
        st.html(f'<ul class="tpd-list">{rows}</ul>')


def name_tags(network: Network, ids: Sequence[str]) -> None:
    st.html(f'<p class="tpd-names">{_names(network, ids, " ", _MOST_NAMES)}</p>')


def watched_tags(network: Network, ids: Sequence[str]) -> None:
    """All their names, in the plan's colour, where `name_tags` has the plot's."""
    st.html(f'<p class="tpd-watched">{_names(network, ids, " ", len(ids)) or "Nobody"}</p>')


def selected_tags(network: Network, ids: Sequence[str]) -> None:
    st.html(f'<p class="tpd-selected">{_names(network, ids, " ", _MOST_NAMES)}</p>')


def lists_table(network: Network, lists: Iterable[WatchList]) -> None:
    """A table that wraps, which Streamlit's own does not."""
    cells = ((chance, _names(network, watch, ", ", _MOST_ON_A_LIST) or "Nobody") for watch, chance in lists)
    rows = "".join(f"<tr><td>{chance:.2%}</td><td>{names}</td></tr>" for chance, names in cells)
    st.html(f'<table class="tpd-table"><tr><th>Chance</th><th>Watch list</th></tr>{rows}</table>')


def text_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    cells = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    st.html(f'<table class="tpd-table tpd-prose"><tr>{head}</tr>{body}</table>')


def _names(network: Network, ids: Sequence[str], separator: str, most: int) -> str:
    """Each name in an element of its own, so that right-to-left names keep their order."""
    named = [f"<bdi>{escape(network.labels[person])}</bdi>" for person in ids[:most]]
    return f"{separator.join(named)} {and_more(len(ids), most)}".strip()
