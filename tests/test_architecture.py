"""Imports go one way. The contracts are in pyproject.toml."""

import subprocess
import sys
from pathlib import Path


def test_imports_keep_their_contracts():
    # In a process of its own, as the linter configures logging.
    lint = "from importlinter.cli import lint_imports_command as lint; lint(['--no-cache'])"
    outcome = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", lint],
        cwd=Path(__file__).parents[1],
        capture_output=True,
        encoding="utf-8",
    )
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
