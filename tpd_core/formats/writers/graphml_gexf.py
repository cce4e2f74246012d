"""GraphML and GEXF for Gephi. NetworkX's writers fail on an attribute of mixed types."""

import html
from collections.abc import Iterable, Mapping, Sequence

from tpd_core.formats.graphs.graphml_names import TRUE_ID, TRUE_NAME, name_tokens
from tpd_core.model.network import Attribute
from tpd_core.model.text import printable

Item = Mapping[str, Attribute]

CREATOR = "TPD"

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_LINE_BREAKS = str.maketrans({"\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})
_STRUCTURE = ("id", "source", "target")


def to_graphml(about: Item, people: Sequence[Item], ties: Sequence[Item]) -> bytes:
    # Gephi shows "label", and has y grow upwards.
    people = [
        {("label" if key == "name" else key): value for key, value in _flipped(p).items()} for p in people
    ]
    ids = name_tokens(str(person["id"]) for person in people)
    if any(token != person for person, token in ids.items()):
        people = [{**person, "id": ids[str(person["id"])], TRUE_ID: person["id"]} for person in people]
        ties = [{**tie, "source": ids[str(tie["source"])], "target": ids[str(tie["target"])]} for tie in ties]
    lines = [_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    keys = {"graph": _keys([about], "g"), "node": _keys(people, "n"), "edge": _keys(ties, "e")}
    for owner, declared in keys.items():
        names = name_tokens(name for name, _ in declared)
        for (name, kind), key in declared.items():
            start = f'<key id="{key}" for="{owner}" attr.name="{names[name]}" attr.type="{kind}"'
            true_name = f"<desc>{TRUE_NAME}{_xml(name)}</desc>"
            lines.append(f"{start}/>" if names[name] == name else f"{start}>{true_name}</key>")

    def data(item: Item, owner: str) -> str:
        return "".join(f'<data key="{key}">{value}</data>' for key, value in _values(item, keys[owner]))

    lines.append(f'<graph edgedefault="undirected">{data(about, "graph")}')
    lines += [f'<node id="{_xml(person["id"])}">{data(person, "node")}</node>' for person in people]
    lines += [f"<edge {_ends(tie)}>{data(tie, 'edge')}</edge>" for tie in ties]
    return "\n".join([*lines, "</graph>", "</graphml>", ""]).encode()


def to_gexf(about: Item, people: Sequence[Item], ties: Sequence[Item]) -> bytes:
    plain = [{key: value for key, value in p.items() if key not in ("name", "x", "y")} for p in people]
    keys = {"node": _keys(plain, "n"), "edge": _keys(ties, "e")}
    lines = [
        _DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"',
        ' xmlns:viz="http://www.gexf.net/1.2draft/viz">',
        # GEXF gives a graph no name, so ours goes among the keywords.
        f"<meta><creator>{CREATOR}</creator><keywords>{_xml(about['name'])}</keywords>",
        f"<description>{_xml(about['description'])}</description></meta>",
        '<graph defaultedgetype="undirected" mode="static">',
    ]
    for owner, declared in keys.items():
        lines.append(f'<attributes class="{owner}">')
        lines += [
            f'<attribute id="{key}" title="{_xml(n)}" type="{kind}"/>' for (n, kind), key in declared.items()
        ]
        lines.append("</attributes>")

    def values(item: Item, owner: str) -> str:
        each = "".join(
            f'<attvalue for="{key}" value="{value}"/>' for key, value in _values(item, keys[owner])
        )
        return f"<attvalues>{each}</attvalues>"

    lines.append("<nodes>")
    for person, fields in zip(map(_flipped, people), plain, strict=True):
        # The XSD has `position` outside the viz namespace, where NetworkX would not find it.
        place = f'<viz:position x="{person["x"]}" y="{person["y"]}" z="0.0"/>' if "x" in person else ""
        start = f'<node id="{_xml(person["id"])}" label="{_xml(person["name"])}">'
        lines.append(f"{start}{values(fields, 'node')}{place}</node>")
    lines += ["</nodes>", "<edges>"]
    for number, tie in enumerate(ties):
        # Gephi drops an edge of weight 0.
        weight = f' weight="{tie["strength"]}"' if tie["strength"] else ""
        lines.append(f'<edge id="{number}" {_ends(tie)}{weight}>{values(tie, "edge")}</edge>')
    return "\n".join([*lines, "</edges>", "</graph>", "</gexf>", ""]).encode()


def _flipped(person: Item) -> Item:
    return {**person, "y": -float(person["y"])} if "y" in person else person


def _keys(items: Iterable[Item], prefix: str) -> dict[tuple[str, str], str]:
    """A key for each attribute and each type that it has. Gephi knows its own columns by their key."""
    found = dict.fromkeys(
        (n, _kind(value)) for item in items for n, value in item.items() if n not in _STRUCTURE
    )
    own = ("label", "x", "y")
    return {(name, kind): name if name in own else f"{prefix}{at}" for at, (name, kind) in enumerate(found)}


def _values(item: Item, keys: Mapping[tuple[str, str], str]) -> list[tuple[str, str]]:
    return [(keys[name, _kind(value)], _xml(value)) for name, value in item.items() if name not in _STRUCTURE]


def _kind(value: Attribute) -> str:
    return {bool: "boolean", int: "long", float: "double"}.get(type(value), "string")


def _ends(tie: Item) -> str:
    return f'source="{_xml(tie["source"])}" target="{_xml(tie["target"])}"'


def _xml(value: Attribute) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return html.escape(printable(text)).translate(_LINE_BREAKS)
