"""The kernel cache, through a tiny kernel in a process of its own."""

import os
import subprocess
import sys

import pytest

from tpd_core.solvers.kernels.disk_cache import source_digest

PROGRAM = """
from tpd_core.solvers.kernels.jit import kernel
@kernel
def double(number):
    return 2 * number
{meanwhile}
print(double(21))
"""


@pytest.fixture
def compiles(tmp_path):
    """Run the kernel, and say whether it was compiled."""

    def run(meanwhile=""):
        if not (program := tmp_path / "program.py").exists():
            program.write_text(PROGRAM.format(meanwhile=meanwhile))
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run([sys.executable, program], env=environment, capture_output=True, text=True)
        assert (done.returncode, done.stdout) == (0, "42\n"), done.stderr
        return done.stderr.startswith("Compiling")

    return run


def test_an_emptied_file_is_compiled_again_with_a_notice(compiles, tmp_path):
    assert compiles()
    for ending in ("nbi", "nbc"):
        next(tmp_path.rglob(f"*.{ending}")).write_bytes(b"")
        assert compiles()
    assert not compiles()


def test_a_cache_that_cannot_be_written_is_done_without(compiles, tmp_path):
    cache = str(tmp_path / "cache")
    assert compiles(f"import shutil; shutil.rmtree({cache!r}); open({cache!r}, 'w').close()")


def test_the_digest_follows_imports_however_indirect(tmp_path):
    (tmp_path / "steps").mkdir()
    (tmp_path / "kernel.py").write_text("from tpd_core.steps import (\n    near,\n)")
    (tmp_path / "steps" / "near.py").write_text("from tpd_core.far import LIMIT")

    def digest_with(far, unrelated):
        (tmp_path / "far.py").write_text(far)
        (tmp_path / "unrelated.py").write_text(unrelated)
        return source_digest.__wrapped__(tmp_path / "kernel.py", tmp_path)

    assert digest_with("LIMIT = 1", "a") == digest_with("LIMIT = 1", "b") != digest_with("LIMIT = 2", "b")


def test_compiling_beforehand_reaches_every_kernel():
    program = """
import importlib, pkgutil, tpd_core.baselines, tpd_core.solvers
from tpd_core.analysis.compiling import use_every_kernel
from tpd_core.solvers.kernels.jit import _kernels
for package in (tpd_core.solvers, tpd_core.baselines):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        importlib.import_module(module.name)
for chance in tpd_core.solvers.precompiling.DETECTION_CHANCES:
    use_every_kernel(chance)
print(sorted(kernel.__name__ for kernel in _kernels if not kernel.signatures))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
