"""Link-analysis tools mix people with phones, places and firms, and TPD takes every node for a person."""

from collections import Counter
from collections.abc import Iterable

from tpd_core.formats.values import attribute_of, quoted
from tpd_core.model.text import listed


def mixed_kinds(kinds: Iterable[object]) -> list[str]:
    """A warning if the nodes are of several kinds."""
    counts = Counter(text for kind in kinds if (text := attribute_of(kind)))
    if len(counts) < 2:
        return []
    each = listed([f"{quoted(kind)} ({count:,})" for kind, count in counts.most_common()], 5)
    return [f"The file holds several kinds of entity, and all were read as people: {each}."]
