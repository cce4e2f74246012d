"""Results on disk: one line of JSON a finished run, only ever appended."""

import json
import math
import os
from pathlib import Path
from typing import get_args

from tpd_core.analysis.experiments.study import Result, Run, Status, Study
from tpd_core.model.errors import InputError

FILE_NAME = "results.jsonl"
FORMAT = 1


def load_results(study: Study, folder: str | os.PathLike[str]) -> list[Result]:
    """The saved results of this study's runs, in its order. A folder may hold several studies."""
    path = Path(folder, FILE_NAME)
    try:
        lines = path.read_bytes().splitlines()
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    latest: dict[Run, Result] = {}
    for line in lines:
        if (result := _parsed(line, path)) is not None:
            latest[result.run] = result
    return [latest[run] for run in study.runs if run in latest]


def save_results(results: list[Result], folder: str | os.PathLike[str]) -> None:
    """Append these results, and wait until they are on disk. With none, only check that it can be done."""
    path = Path(folder, FILE_NAME)
    text = "".join(json.dumps({"format": FORMAT, "result": result.to_dict()}) + "\n" for result in results)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a+b") as file:
            # A crash can leave half a line, which must not swallow the next one.
            file.seek(max(0, file.tell() - 1))
            is_torn = file.read(1) not in (b"", b"\n")
            file.write(b"\n" * is_torn + text.encode())
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise InputError(f"Cannot write to {path}: {error.strerror}.") from None


def _parsed(line: bytes, path: Path) -> Result | None:
    """The result on this line, or None if the line is damaged: its run is then simply done again."""
    try:
        record = json.loads(line)
        version = record["format"]
        if version == FORMAT:
            result = Result.from_dict(record["result"])
            return result if _is_whole(result) else None
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        return None
    raise InputError(
        f"{path} has results in format {version!r}, and this version of TPD reads format {FORMAT}: "
        "upgrade TPD, or use another folder."
    )


def _is_whole(result: Result) -> bool:
    hash(result)  # Raises TypeError if a field holds a list or an object.
    numbers = (result.seconds, result.damage if result.status == "done" else 0)
    return result.status in get_args(Status) and all(n is not None and 0 <= n < math.inf for n in numbers)
