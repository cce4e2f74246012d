"""The choices for an ambiguous file, each tried so that the user sees what it gives."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from tpd_core.formats.options import AmbiguousFile, Choice, ReadOptions
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.text import counted

Read = Callable[[ReadOptions], Network]

_MOST_CHOICES, _MOST_QUESTIONS = 40, 3
_SAMPLE_TIES, _LONGEST_NAME = 3, 24


def tried(choices: Iterable[Choice], read: Read) -> tuple[Choice, ...]:
    """Each with its counts and a few ties. One that raises a further question gives way to its answers.

    Those that fail come last, with the reason.
    """
    outcomes = islice(_outcomes(choices, read, _MOST_QUESTIONS), _MOST_CHOICES)
    return tuple(choice for _, choice in sorted(outcomes, key=lambda outcome: not outcome[0]))


def _outcomes(choices: Iterable[Choice], read: Read, questions: int) -> Iterator[tuple[bool, Choice]]:
    for label, options in choices:
        try:
            yield True, Choice(f"{label}: {_described(read(options))}", options)
        except AmbiguousFile as question:
            if questions == 1:
                yield True, Choice(label, options)
            else:
                answers = (
                    Choice(f"{label}; {way[0].lower()}{way[1:]}", then) for way, then in question.choices
                )
                yield from _outcomes(answers, read, questions - 1)
        except InputError as error:
            yield False, Choice(f"{label}: this fails. {error}", options)


def _described(network: Network) -> str:
    def name(person: str) -> str:
        label = " ".join(network.labels[person].split())
        return label if len(label) <= _LONGEST_NAME else label[: _LONGEST_NAME - 1] + "…"

    counts = f"{counted(len(network), 'person', 'people')} and {counted(len(network.ties), 'tie')}"
    ties = ", ".join(f"{name(tie.source)} – {name(tie.target)}" for tie in network.ties[:_SAMPLE_TIES])
    return f"{counts}, such as {ties}" if ties else counts
