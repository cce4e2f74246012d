"""What keeps the server from talking to the outside, and names out of its log."""

import logging
import traceback

import streamlit
from streamlit import net_util

from tpd_core.model.errors import TPDError

_LOOKUPS = ("get_external_ip", "get_internal_ip")

_log = logging.getLogger("tpd")


def forbid_address_lookups() -> None:
    """Streamlit asks an outside service for this computer's address when a foreign page connects."""
    for name in _LOOKUPS:
        # Setting a name that Streamlit no longer uses would succeed, and forbid nothing.
        if not callable(getattr(net_util, name, None)):
            raise TPDError(
                f"Streamlit {streamlit.__version__} has no net_util.{name}, so TPD cannot keep it from "
                "looking up this computer's address: update TPD, or install an earlier Streamlit."
            )
        setattr(net_util, name, lambda: None)


def explained(error: Exception) -> str:
    """A message for the analyst. An unexpected error is logged without its text, which may hold a name."""
    if isinstance(error, TPDError):
        return str(error)
    _log.error("%s at\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    return f"TPD ran into a fault of its own ({type(error).__name__}). Your case is as you left it."
