"""However ragged a table is, and whatever is asked of it, only an InputError comes out."""

import random

from tpd_core import InputError, ReadOptions, Upload, read_network
from tpd_core.formats import LAYOUTS, preview

HEADINGS = ["source", "target", "id", "name", "capability", "weight", "date", "event", "duration", "x", ""]
CELLS = [
    "",
    "",
    "Ana",
    "Bo",
    "Cy",
    "0",
    "1",
    "2",
    "1,5",
    "#",
    "a;b",
    "03/04/2025",
    "10:00",
    "07700900123",
    "no",
]
OPTIONS = {
    "layout": list(LAYOUTS),
    "header": [True, False],
    "blank_ends": ["keep", "skip"],
    "since": ["2025-01-01"],
    "strength_from": ["contacts", "duration"],
    **{f"{what}_column": ["1", "2", "3", "5", "name"] for what in ("source", "target", "id", "date", "name")},
}


def random_table(rng):
    margin, cells = [""] * rng.choice([0, 0, 0, 1]), rng.sample(CELLS, rng.randint(2, 8))
    rows = [rng.sample(HEADINGS, rng.randint(1, 7))] * rng.choice([0, 1, 1])
    rows += [rng.choices(cells, k=rng.choice([1, 2, 2, 2, 3, 5])) for _ in range(rng.randint(0, 9))]
    mark = rng.choice(",\t ")
    return Upload("table", "\n".join(mark.join(margin + row) for row in rows).encode())


def read_at_random(seed):
    rng = random.Random(seed)
    files = [random_table(rng) for _ in range(rng.choice([1, 1, 2]))]
    options = ReadOptions(**{name: rng.choice(ways) for name, ways in OPTIONS.items() if rng.random() < 0.1})
    preview(files, options=options)
    try:
        return read_network(files, options=options)
    except InputError:
        return None


def test_a_random_table_is_read_or_refused():
    assert sum(read_at_random(seed) is not None for seed in range(600)) > 30
