"""Start the dashboard's server, from a checkout or an installed copy. Arguments go to Streamlit."""

import ctypes
import gc
import os
import platform
import sys
from pathlib import Path

from streamlit.web import cli

from tpd_core.cli import OBJECTS_BETWEEN_COLLECTIONS
from tpd_core.model.errors import TPDError
from tpd_core.solvers import precompiling
from tpd_ui.privacy import forbid_address_lookups
from tpd_ui.recovery.settings import configured_folder

_M_ARENA_MAX = -8  # from glibc's malloc.h


def limit_malloc_arenas() -> None:
    """Every run and job has a thread, and glibc would keep freed memory in up to eight arenas a core."""
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def app_script() -> Path:
    """Streamlit reads its settings from the .streamlit folder beside this script."""
    package = Path(__file__).resolve().parent
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


if __name__ == "__main__":
    limit_malloc_arenas()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        forbid_address_lookups()
        configured_folder(port=0)  # A bad setting is better told here than on the first page.
    except TPDError as error:
        sys.exit(f"tpd: {error}")
    precompiling.start()
    # The flag outranks any setting of the user's own for other Streamlit apps; a later flag outranks it.
    safe = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
    cli.main(["run", str(app_script()), *safe, *sys.argv[1:]], prog_name="streamlit")
