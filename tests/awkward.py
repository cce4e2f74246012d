"""A network whose names would break anything that took them for more than text."""

from itertools import pairwise

from tpd_core import Network, Person, Tie

NAMES = (
    "<img src=x onerror=alert(1)>",
    "</script><b>href</b>",
    "**a** [b](c) :smile: $x$",
    "=1+1",
    'O\'Neil "Q" &amp; %{x}',
    "عبد الرحمن",
    "王小明",
)
IDS = tuple(f"secret-id-{number}" for number in range(len(NAMES)))
NETWORK = Network(
    [
        Person(person, 1 + n % 3, name, {"town": "Secretville"})
        for n, (person, name) in enumerate(zip(IDS, NAMES, strict=True))
    ],
    [Tie(*pair) for pair in pairwise(IDS)],
    name="Secret operation",
)
