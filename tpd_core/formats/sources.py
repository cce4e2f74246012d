"""Where bytes come from and go to: paths, uploads and the bundled samples."""

import os
import re
import stat
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from tpd_core.formats.limits import MOST_BYTES, MOST_CASE_BYTES, check_file_size
from tpd_core.formats.writers.atomic import replace_file, try_creating_beside
from tpd_core.model.checks import checked_path
from tpd_core.model.errors import InputError

SAMPLES = {
    "krebs19": "9/11 hijackers",
    "krebs37": "9/11 hijackers and associates",
    "calls": "Fictional call log",
}
CALLS_FILES = ("calls_log.csv", "calls_people.csv")
CALLS_NEXT_FILES = ("calls_april_log.csv", "calls_april_people.csv")
CALLS_DESCRIPTION = (
    "A fictional call log: three months of calls among six cells and their command. The people and the calls "
    "are made up, and the numbers are from a range that the United Kingdom reserves for drama."
)
TEMPLATES = ("template_people.csv", "template_ties.csv", "template.xlsx")
_COMPRESSED_CASE = re.compile(rb'\{\s*"format": "tpd-case",[^{\[]{0,200}"compressed": "')
_START = 300


class Sample(str):
    """A sample's name that no file can stand in for."""


@dataclass(frozen=True)
class Upload:
    """A file, or pasted text, that is held in memory only.

    Parameters:
        name: What messages call it.
        data: Its bytes.

    >>> from tpd_core import Upload, read_network
    >>> read_network(Upload("pasted", b"from,to\\nAna,Bo")).network.ids
    ('Ana', 'Bo')
    """

    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if isinstance(self.data, str):
            raise InputError("An upload holds bytes, not text: give text.encode().")


Source = str | Path | Upload


def sample_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    packaged = package / "sample_networks"
    return packaged if packaged.is_dir() else package.parent / "sample_networks"


def is_sample(source: object) -> bool:
    """A file of the user's own named "calls" comes first: it was read before there was such a sample."""
    if not isinstance(source, str) or source not in SAMPLES:
        return False
    is_own_file = source == "calls" and Path(source).exists() and not Path(source).is_dir()
    return isinstance(source, Sample) or not is_own_file


def paths_of(source: str | Path) -> tuple[Path, ...]:
    """The file that a name stands for and then, for a sample that has one, its table of people."""
    if is_sample(source):
        names = CALLS_FILES if source == "calls" else (f"{source}.json",)
        return tuple(sample_folder() / name for name in names)
    return (checked_path(source, "What is read"),)


def fetch(source: Source) -> Upload:
    """The source's bytes, if they are within the limit."""
    if not isinstance(source, Upload):
        source = _read(paths_of(source)[0])
    with naming(source.name):
        check_file_size(len(source.data), _most_bytes(source.data))
    return source


def _most_bytes(start: bytes) -> int:
    return MOST_CASE_BYTES if _COMPRESSED_CASE.match(start) else MOST_BYTES


def _read(path: Path) -> Upload:
    try:
        with path.open("rb") as file, naming(path.name):
            start = file.read(_START)
            check_file_size(path.stat().st_size, most := _most_bytes(start))
            # A pipe has no size to check beforehand.
            rest = file.read() if path.is_file() else file.read(most)
            return Upload(path.name, start + rest)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {str(path)!r}: {_reason(error)}.") from None


@contextmanager
def naming(name: str, unless: str = "") -> Iterator[None]:
    """Put a file's or a sheet's name before the message of any input error raised inside.

    A message that already starts with that name, or with `unless`, is left alone.
    """
    try:
        yield
    except InputError as error:
        if name and not str(error).startswith((name, unless or name)):
            error.args = (f"{name}: {error}",)
        raise


def write_atomically(path: str | Path, data: bytes) -> None:
    """Write a file that only its owner can read. If that fails, what was there stays as it was."""
    with _writing(path) as target:
        replace_file(target, data)


def check_writable(path: str | Path) -> None:
    """Fail now as `write_atomically` would later, so that a slip does not waste a long solve."""
    with _writing(path) as target:
        try_creating_beside(target)


def checked_ending(path: Path, endings: Collection[str]) -> str:
    if path.suffix.lower() not in endings:
        raise InputError(f"The name of {path} must end in one of: {', '.join(endings)}.")
    return path.suffix.lower()


def is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def is_same_place(one: Path, other: Path) -> bool:
    """Whether two files, which need not be there yet, could be one. Some disks do not tell capitals apart."""
    return is_same_file(one, other) or os.path.realpath(one).casefold() == os.path.realpath(other).casefold()


@contextmanager
def _writing(path: str | Path) -> Iterator[Path]:
    """The file behind any links, if it may be replaced. A failure inside becomes one line."""
    try:
        target = Path(os.path.realpath(path))
        with suppress(FileNotFoundError):
            mode = target.stat().st_mode
            if not stat.S_ISREG(mode):
                raise ValueError("it is a folder" if stat.S_ISDIR(mode) else "it is not an ordinary file")
            # Replacing needs only the folder's permission, and would pass over the file's own.
            if not os.access(target, os.W_OK):
                raise ValueError("it is read-only")
        if not target.parent.is_dir():
            raise ValueError("there is no such folder")
        yield target
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot write {str(path)!r}: {_reason(error)}.") from None


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
