"""Downloads that outlast a redraw.

Streamlit drops a button's maker as soon as the page is drawn again, and a file that was made two runs
later. While a page fills in, a slow browser can ask for either just after that, and the click is lost.
"""

import time
from collections.abc import Callable
from typing import Any

from streamlit import runtime

_GRACE_SECONDS = 20
_HOLDER = "recent downloads"  # It passes for a session, whose files Streamlit keeps.
_INTERNALS = ("_lock", "_files_by_session_and_coord", "_deferred_callables", "_file_metadata")


def keep_recent_downloads() -> None:
    if runtime.exists():
        manager: Any = runtime.get_instance().media_file_mgr
        is_known = all(hasattr(manager, name) for name in _INTERNALS)  # Another version does without.
        if is_known and not isinstance(manager.remove_orphaned_files, LateRemoval):
            manager.remove_orphaned_files = LateRemoval(manager)


class LateRemoval:
    """Stands in for a media file manager's `remove_orphaned_files`, and spares what was lately in use."""

    def __init__(self, manager: Any, clock: Callable[[], float] = time.monotonic) -> None:
        self._manager, self._remove, self._clock = manager, manager.remove_orphaned_files, clock
        self._unused_since: dict[str, tuple[object, float]] = {}

    def __call__(self) -> None:
        manager, now = self._manager, self._clock()
        with manager._lock:
            sessions = manager._files_by_session_and_coord
            sessions.pop(_HOLDER, None)
            used = {file for files in sessions.values() for file in files.values()}
            self._unused_since = {
                file: (entry, self._since(file, entry, now))
                for file, entry in {**manager._deferred_callables, **manager._file_metadata}.items()
                if file not in used
            }
            sessions[_HOLDER] = {
                file: file for file, (_, since) in self._unused_since.items() if now - since < _GRACE_SECONDS
            }
        self._remove()

    def _since(self, file: str, entry: object, now: float) -> float:
        """A file that is made again has the same id, but a new entry."""
        earlier, since = self._unused_since.get(file, (None, now))
        return since if earlier is entry else now
