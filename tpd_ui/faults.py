"""What the analyst is told of a failure. Names stay out of the log."""

import logging
import traceback

from tpd_core.model.errors import TPDError

_log = logging.getLogger("tpd")


def explained(error: Exception) -> str:
    """A message for the analyst. An unexpected error is logged without its text, which may hold a name."""
    if isinstance(error, TPDError):
        return str(error)
    _log.error("%s at\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    return f"TPD ran into a fault of its own ({type(error).__name__}). Your case is as you left it."
