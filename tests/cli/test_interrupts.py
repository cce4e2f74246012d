import os
import signal
import subprocess
import sys

import pytest


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_is_answered_while_the_solver_compiles(tmp_path):
    command = [sys.executable, "-m", "tpd_core.cli", "evaluate", "krebs19", "--watch", "Mohamed Atta"]
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr.readline().startswith("Compiling")
        process.send_signal(signal.SIGINT)
        answer = process.stderr.readline()
        process.kill()
    assert "Press Ctrl-C again to quit now" in answer
