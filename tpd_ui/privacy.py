"""What keeps the server from talking to the outside."""

import streamlit
from streamlit import net_util

from tpd_core.model.errors import TPDError

_LOOKUPS = ("get_external_ip", "get_internal_ip")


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
