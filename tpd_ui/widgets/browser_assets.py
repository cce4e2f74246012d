"""What a page hands the browser out of sight: the graph library, and networks to draw.

Each goes in a message of its own that seldom changes, which Streamlit then does not send again.
"""

import re
from importlib.resources import files
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

_STATIC = files("tpd_ui") / "static"
# Only the library that pyvis bundles is used: its page template loads from the internet.
_VIS_NETWORK = (files("pyvis") / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text(encoding="utf-8")
_LIBRARY = re.sub(r"//# sourceMappingURL=.*", "", _VIS_NETWORK) + (_STATIC / "graph.js").read_text(
    encoding="utf-8"
)

_SLIDES = (_STATIC / "slides.js").read_text(encoding="utf-8")
_SHELF = "asset shelf"


def mount() -> DeltaGenerator:
    """Returns the hidden container, for whatever else the page needs out of sight."""
    shelf = st.container(key="assets")
    st.session_state[_SHELF] = shelf, set[str]()
    with shelf:
        st.components.v2.component("tpd_library", js=_LIBRARY)(key="library")
    return shelf


def call_library(function: str, key: str, data: dict[str, Any], **arguments: Any) -> None:
    """Mount a component that is one function of static/graph.js, once that has loaded."""
    script = f"""
export default (component) => {{
  (globalThis.tpdCalls ??= []).push(["{function}", component]);
  globalThis.tpdAnswer?.();
}};
"""
    st.components.v2.component(f"tpd_{function}", js=script, isolate_styles=False)(
        key=key, data=data, **arguments
    )


def show_slides(key: str, page: str) -> None:
    """Show a briefing's web page. A newer one changes its slides in place, where `st.iframe` would reload."""
    st.components.v2.component("tpd_slides", js=_SLIDES, isolate_styles=False)(key=key, data={"page": page})


def send_network(name: str, structure: dict[str, Any]) -> None:
    container, sent = st.session_state[_SHELF]
    if name not in sent:
        with container:
            call_library("receive", f"structure {len(sent)}", {"name": name, **structure})
        sent.add(name)
