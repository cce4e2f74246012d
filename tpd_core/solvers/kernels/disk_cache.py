"""Where compiled kernels are kept. The cache only saves time, so no fault in it stops a solve."""

import functools
import hashlib
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from tpd_core.solvers import compile_notice, precompiling

_PACKAGE = next(folder for folder in Path(__file__).parents if folder.name == "tpd_core")
_OWN_IMPORT = re.compile(r"^from tpd_core\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_SECONDS_BETWEEN_LOOKS, _LOOKS_BEFORE_A_LOCK_IS_STALE = 0.1, 50


class _ForgivingCache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        """A kernel that another process is about to compile is waited for."""
        while (loaded := self._try_to_load(signature, context)) is None and precompiling.is_running():
            compile_notice.begin()
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        compile_notice.end()
        return loaded

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception), _turn_to_write(Path(self.cache_path)):
            super().save_overload(signature, compiled)

    def _try_to_load(self, signature: Any, context: Any) -> Any:
        # Numba's own way first imports all that compiling needs, which is a quarter of a small solve's time.
        load: Any = getattr(super(), "_load_overload", super().load_overload)
        rtsys.initialize(context)
        try:
            return load(signature, context)
        except Exception:  # A damaged pickle can raise nearly anything.
            with suppress(OSError):
                self.flush()
            return None


@contextmanager
def _turn_to_write(folder: Path) -> Iterator[None]:
    """Two processes that added to one index at once could give two signatures the same file."""
    lock = folder / "writing"
    folder.mkdir(parents=True, exist_ok=True)
    for _ in range(_LOOKS_BEFORE_A_LOCK_IS_STALE):
        with suppress(FileExistsError):
            lock.mkdir()
            break
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    try:
        yield
    finally:
        lock.rmdir()


def cache_on_disk(compiled: Any) -> None:
    """Numba notices a change to a kernel's own file only, so the folder's name covers its imports too."""
    folder = (
        precompiling.cache_root() / f"kernels-{source_digest(Path(compiled.py_func.__code__.co_filename))}"
    )
    usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        with suppress(RuntimeError, OSError):  # No folder is writable, so each process compiles for itself.
            compiled._cache = _ForgivingCache(compiled.py_func)
    finally:
        numba.config.CACHE_DIR = usual_folder


@functools.cache
def source_digest(module: Path, package: Path = _PACKAGE) -> str:
    """A digest of this module, and of every module of the package that it imports, however indirectly."""
    sources, waiting = {}, [module]
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = path.read_text(encoding="utf-8")
            waiting += _imported_files(sources[path], package)
    return hashlib.sha256("".join(sorted(sources.values())).encode()).hexdigest()[:12]


def _imported_files(source: str, package: Path) -> Iterator[Path]:
    for module, names in _OWN_IMPORT.findall(source):
        place = package.joinpath(*module.split("."))
        for name in re.findall(r"\w+", names):
            candidates = (place / f"{name}.py", place.with_suffix(".py"), place / "__init__.py")
            yield next(filter(Path.is_file, candidates))
