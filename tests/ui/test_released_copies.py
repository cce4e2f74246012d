"""A recovery copy that release 2 wrote comes back whole. The file is never to be written again."""

import shutil
from pathlib import Path

from tpd_core import open_case
from tpd_core.formats import case_to_bytes
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder

DATA = Path(__file__).parents[1] / "data"
KEY = BrowserKey("5a" * 32)


def test_a_copy_of_version_1_is_listed_and_opens(tmp_path):
    folder = RecoveryFolder(tmp_path, 8501, 2**20, 30)
    shutil.copy(DATA / "recovery_v1.tpdcopy", folder.path_of(KEY, "0123456789abcdef"))
    (copy,) = folder.copies(KEY)
    case, summary = folder.read(KEY, copy.path)
    assert (summary.name, summary.people, summary.unsaved) == ("Operation Heron", 4, True)
    assert case.current_solution is not None
    assert case_to_bytes(case) == case_to_bytes(open_case(DATA / "full_v2.tpd.json")[0])
