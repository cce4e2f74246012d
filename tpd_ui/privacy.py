"""What keeps the server from talking to the outside, and names out of its log."""

import logging
import traceback

from streamlit import net_util

from tpd_core.errors import TPDError

_log = logging.getLogger("tpd")


def forbid_address_lookups() -> None:
    """Streamlit asks an outside service for this computer's address when a foreign page connects."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def explained(error: Exception) -> str:
    """A message for the analyst. An unexpected error is logged without its text, which may hold a name."""
    if isinstance(error, TPDError):
        return str(error)
    _log.error("%s at\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    return f"TPD ran into a fault of its own ({type(error).__name__}). Your case is as you left it."
