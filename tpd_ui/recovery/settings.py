"""Whether and where copies are kept. It is read from the environment, which every way of starting has."""

import math
import os
from pathlib import Path

import platformdirs

from tpd_core.formats.limits import MEGABYTE
from tpd_core.model.errors import InputError
from tpd_ui.recovery.folder import RecoveryFolder

_MEGABYTES, _DAYS = 500, 30


def configured_folder(port: int) -> RecoveryFolder | None:
    """None if recovery is off."""
    if os.environ.get("TPD_NO_RECOVERY"):
        return None
    usual = platformdirs.user_data_path("tpd", appauthor=False) / "recovery"
    path = Path(os.environ.get("TPD_RECOVERY_FOLDER") or usual).expanduser().absolute()
    megabytes, days = _amount("TPD_RECOVERY_MB", _MEGABYTES), _amount("TPD_RECOVERY_DAYS", _DAYS)
    return RecoveryFolder(path, port, megabytes * MEGABYTE, days)


def _amount(variable: str, default: float) -> float:
    text = os.environ.get(variable) or str(default)
    try:
        amount = float(text)
    except ValueError:
        amount = math.nan
    if not 0 < amount < math.inf:
        raise InputError(f"The environment variable {variable} must be a number above 0, not {text!r}.")
    return amount
