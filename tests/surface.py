"""All that a release offers to programs, as plain data, so that a later one can be held to it.

`python -m tests.surface > tests/data/surface_vN.json` records a release. A record is never written again.
"""

import contextlib
import inspect
import io
import json
import re

import tpd_core
from tpd_core.cli import main

ATTA = "Mohamed Atta"
QUESTIONS = (
    ("solve",),
    ("solve", "--method", "caseloads", "--pin", f"{ATTA}=1", "--cannot-watch", "Hani Hanjour"),
    ("evaluate", "--watch", ATTA),
    ("compare",),
    ("schedule", "--method", "caseloads", "--seed", "1"),
    ("whatif", "overrides", "--cannot-watch", ATTA),
    ("whatif", "scenario", "-r", "4", "--before", "krebs19"),
    ("whatif", "resources", "--up-to", "3", "--target", "3.5"),
    ("whatif", "detection", "-r", "1"),
    ("whatif", "ties"),
    ("whatif", "errors", "--draws", "2"),
    ("whatif", "person", ATTA),
    ("inspect",),
)


def output_of(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        assert main(list(arguments)) == 0, arguments
    return out.getvalue()


def parameters_of(function):
    """Each parameter's name, with * before one that goes by keyword only, and ? after an optional one."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        f"{'*' * (p.kind == p.KEYWORD_ONLY)}{p.name}{'?' * (p.default is not p.empty)}"
        for p in parameters
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def names():
    """The parameters of each public name, and of each public member of a class."""
    found = {}
    for name in tpd_core.__all__:
        value = getattr(tpd_core, name)
        found[name] = parameters_of(value)
        for ancestor in value.__mro__ if inspect.isclass(value) else ():
            if ancestor.__module__.startswith("tpd_core"):
                for member in {*vars(ancestor), *vars(ancestor).get("__annotations__", ())}:
                    if not member.startswith("_"):
                        held = getattr(value, member, None)
                        found[f"{name}.{member}"] = parameters_of(held) if inspect.isroutine(held) else None
    return dict(sorted(found.items()))


def flags(*command):
    """The flags of a command and of those under it."""
    options, _, below = output_of(*command, "--help").partition("Options:")[2].partition("Commands:")
    found = {" ".join(command): sorted(set(re.findall(r"(?:^  |, | / )(--?[a-z-]+)", options, re.MULTILINE)))}
    for name in re.findall(r"^  ([a-z]+)", below, re.MULTILINE):
        found |= flags(*command, name)
    return found


def fields(question):
    """The path and the type of each JSON field. Keys that are people's ids are left out."""
    words = 2 if question[0] == "whatif" else 1
    answer = json.loads(output_of(*question[:words], "krebs19", *question[words:], "--json"))
    people = tpd_core.read_network("krebs19").network.index

    def walk(value, path):
        if isinstance(value, dict):
            for key, item in value.items():
                yield from walk(item, f"{path}.{'ID' if key in people else key}")
        elif isinstance(value, list):
            for item in value:
                yield from walk(item, f"{path}[]")
        elif value is not None:
            yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"

    return sorted(set(walk(answer, "")))


if __name__ == "__main__":
    answers = {" ".join(question): fields(question) for question in QUESTIONS}
    parts = {"names": names(), "flags": flags(), "fields": answers}
    lines = (
        f"{json.dumps(part)}: {{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items())
        for part, rows in parts.items()
    )
    print("{" + "\n},\n".join(lines) + "\n}}")
