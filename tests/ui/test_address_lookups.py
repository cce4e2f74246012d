import socket

from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from tpd_ui.privacy import forbid_address_lookups


def test_a_foreign_page_sets_off_no_lookup_of_this_computers_address(monkeypatch):
    attempts = []

    def refuse(*arguments, **_):
        attempts.append(arguments)
        raise OSError

    for name in ("getaddrinfo", "socket"):
        monkeypatch.setattr(socket, name, refuse)
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))
    forbid_address_lookups()
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert attempts == []
