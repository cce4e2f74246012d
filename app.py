"""The TPD dashboard. Start it with `streamlit run app.py` or `tpd app`."""

from tpd_ui.navigation import show_current_page

show_current_page()
