"""Start the dashboard's server, from a checkout or an installed copy. Arguments go to Streamlit."""

import sys
from pathlib import Path

from streamlit.web import cli

from tpd_core.errors import TPDError
from tpd_ui.privacy import forbid_address_lookups
from tpd_ui.recovery.settings import configured_folder


def app_script() -> Path:
    """Streamlit reads its settings from the .streamlit folder beside this script."""
    package = Path(__file__).resolve().parent
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


if __name__ == "__main__":
    try:
        forbid_address_lookups()
        configured_folder(port=0)  # A bad setting is better told here than on the first page.
    except TPDError as error:
        sys.exit(f"tpd: {error}")
    # The flag outranks any setting of the user's own for other Streamlit apps; a later flag outranks it.
    safe = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
    cli.main(["run", str(app_script()), *safe, *sys.argv[1:]], prog_name="streamlit")
