"""Cytoscape's SIF: a person, a kind of tie, and everyone to whom they have such a tie."""

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.graphs.tokens import placed_lines, words_in
from tpd_core.formats.headings import key_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.values import Untyped, is_number, text_of
from tpd_core.model.errors import InputError

_CYTOSCAPE_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_KIND_HEADINGS = ("interaction", "interactiontype", "relation", "relationship", "type", "edgetype", "target")


def is_sif(start: str, by_name: bool) -> bool:
    """SIF has no signature, so it takes its ending or Cytoscape's own kinds of tie."""
    rows = [words for _, words in _rows(start)]
    # The last line may have been cut.
    rows = rows[:-1] if len(rows) > 100 else rows
    kinds = {words[1] for words in rows if len(words) > 1}
    if kinds & {words[0] for words in rows} or (kinds and all(len(words) < 3 for words in rows)):
        return False
    if by_name:
        return not rows or len(rows[0]) < 2 or key_of(rows[0][1]) not in _KIND_HEADINGS
    return bool(kinds) and kinds <= _CYTOSCAPE_KINDS and all(len(words) != 2 for words in rows)


def read_sif(text: str, options: ReadOptions) -> Draft:
    draft = Draft("SIF", options)
    rows = _rows(text)
    ties = [words for _, words in rows if len(words) > 1]
    # Some programs add a weight, which would otherwise be a person.
    is_weighted = all(len(words) == 4 and is_number(words[3]) and not is_number(words[0]) for words in ties)
    if ties and is_weighted:
        draft.notes.append("The number that ends each line was read as the tie's weight.")
    for place, (person, *rest) in rows:
        if len(rest) == 1 or not text_of(person):
            raise InputError(f"{place} needs a person, a kind of tie and another person.")
        draft.people.setdefault(text_of(person), Record(place, {}))
        for other in rest[1:2] if is_weighted else rest[1:]:
            weight = {"weight": Untyped(rest[2])} if is_weighted else {}
            draft.add_tie(person, other, place, {"interaction": rest[0], **weight})
        check_limit(len(draft.people), "people")
    return draft


def _rows(text: str) -> list[tuple[str, list[str]]]:
    """Names may hold spaces if there is a tab anywhere in the file."""
    has_tabs = "\t" in text
    return [
        (place, words)
        for place, line in placed_lines(text)
        if not line.startswith("# ") and (words := _tabbed(line) if has_tabs else words_in(line))
    ]


def _tabbed(line: str) -> list[str]:
    # The kind of tie may be blank.
    return [word for at, cell in enumerate(line.split("\t")) if (word := cell.strip(' "')) or at == 1]
