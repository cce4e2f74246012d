"""What a command checks before any work, so that an output destroys nothing and is what its name says."""

import json
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import click

from tpd_core.formats.case.file import CASE_ENDING, is_case
from tpd_core.formats.sources import check_writable, is_same_file, is_same_place, paths_of
from tpd_core.model.errors import InputError

OUTPUT_FILE = click.Path(path_type=Path, dir_okay=False, readable=False)

# Endings that promise a format. Any other name, or one with no ending, may hold anything.
_FORMAT_ENDINGS = {
    *(".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".zip", ".gz"),
    *(".json", ".cyjs", ".xml", ".graphml", ".gexf", ".gml", ".net", ".paj", ".dl"),
    *(".html", ".htm", ".svg", ".png", ".jpg", ".jpeg", ".pdf", ".pptx", ".ppt", ".docx", ".doc"),
}


class Output(NamedTuple):
    """A file that was asked for, unless `path` is None. `ending` is that of the format written to it."""

    what: str
    path: Path | None
    ending: str


def case_output(path: Path | None) -> Output:
    return Output("the case", path, CASE_ENDING)


def check_outputs(*outputs: Output) -> None:
    """Refuse outputs that cannot be written, or that would replace this command's inputs or each other."""
    wanted = [(what, path, ending) for what, path, ending in outputs if path is not None]
    for _, path, _ in wanted:
        check_writable(path)
    for (one, path, _), (other, other_path, _) in combinations(wanted, 2):
        if is_same_place(path, other_path):
            raise InputError(f"Cannot write both {one} and {other} to {path}: give each a file of its own.")
    for what, path, ending in wanted:
        if source := next((source for source in _inputs() if is_same_file(path, source)), None):
            if ending != CASE_ENDING or not _holds_case(source):
                raise InputError(
                    f"Cannot write {what} to {path}: it would replace the input {source}. Give another name."
                )
        elif path.suffix.lower() in _FORMAT_ENDINGS and not ending.endswith(path.suffix.lower()):
            raise InputError(
                f"Cannot write {what} to {path}: it is not a {path.suffix} file. End the name in {ending}."
            )


def _inputs() -> Iterator[Path]:
    given = click.get_current_context().params
    names = (given.get("network"), given.get("nodes"), *given.get("more", ()), *given.get("also", ()))
    return (path for name in names if name for path in paths_of(name))


def _holds_case(path: Path) -> bool:
    try:
        return is_case(json.loads(path.read_bytes()))
    except (OSError, ValueError, RecursionError):
        return False
