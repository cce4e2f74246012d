import runpy
import socket

import pytest
from streamlit import net_util
from streamlit.web import cli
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


@pytest.mark.parametrize("gone", ["get_external_ip", "get_internal_ip"])
def test_the_server_does_not_start_if_a_lookup_cannot_be_turned_off(monkeypatch, gone):
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))
    monkeypatch.delattr(net_util, gone)
    monkeypatch.setattr(cli, "main", lambda *_, **__: pytest.fail("The server started."))
    with pytest.raises(SystemExit, match=f"has no net_util.{gone}"):
        runpy.run_module("tpd_ui.launch", run_name="__main__")
