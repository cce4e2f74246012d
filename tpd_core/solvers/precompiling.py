"""Kernels that are compiled into the disk cache by processes of their own, before anyone needs them.

Compiling holds the GIL, so in the dashboard's process it would slow every page. This imports no Numba.
"""

import functools
import hashlib
import os
import platform
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import platformdirs

# Imperfect detection has kernels of its own, so two cores can share the work.
DETECTION_CHANCES = (1.0, 0.5)

_PACKAGE = Path(__file__).parents[1]
_processes: list[subprocess.Popen[bytes]] = []


def cache_root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("tpd", appauthor=False))


@functools.cache
def start() -> None:
    """Unless it has been done on this computer, or there is nowhere to keep the result."""
    with suppress(OSError):
        cache_root().mkdir(parents=True, exist_ok=True)
        for chance in DETECTION_CHANCES if os.access(cache_root(), os.W_OK) else ():
            if not done_mark(chance).exists():
                # Each ends when its input closes, and so does not outlive this process.
                command = [sys.executable, "-m", "tpd_core.analysis.compiling", str(chance)]
                quiet = subprocess.DEVNULL
                _processes.append(
                    subprocess.Popen(
                        command, cwd=_PACKAGE.parent, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
                    )
                )


def is_running() -> bool:
    return any(process.poll() is None for process in _processes)


def wait() -> bool:
    """Returns whether all went well."""
    return {process.wait() for process in _processes} <= {0}


def done_mark(chance: float) -> Path:
    """It only saves starting the process. A kernel that is missing all the same is compiled on use."""
    return cache_root() / f"compiled-{_installation_digest()}-{chance}"


@functools.cache
def _installation_digest() -> str:
    # Numba's cache goes by each file's path and time, and by the versions.
    sources = (
        path for layer in ("model", "solvers", "baselines") for path in (_PACKAGE / layer).rglob("*.py")
    )
    facts = [
        sys.version,
        version("numba"),
        platform.node(),
        *sorted(f"{p}{p.stat().st_mtime}" for p in sources),
    ]
    return hashlib.sha256(repr(facts).encode(errors="backslashreplace")).hexdigest()[:12]
