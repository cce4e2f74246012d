"""Where compiled kernels are kept. The cache only saves time, so no fault in it stops a solve."""

import functools
import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import FunctionCache

_PACKAGE = next(folder for folder in Path(__file__).parents if folder.name == "tpd_core")
_OWN_IMPORT = re.compile(r"^from tpd_core\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


class _ForgivingCache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # A damaged pickle can raise nearly anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


def cache_root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("tpd", appauthor=False))


def cache_on_disk(compiled: Any) -> None:
    """Numba notices a change to a kernel's own file only, so the folder's name covers its imports too."""
    folder = cache_root() / f"kernels-{source_digest(Path(compiled.py_func.__code__.co_filename))}"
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
