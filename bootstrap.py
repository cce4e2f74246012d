"""Set TPD up in a .venv folder beside this file, then open the dashboard or run the tests.

python bootstrap.py [flags of `tpd app`]
python bootstrap.py test [flags of pytest, such as -m quick]
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def install(requirement: str) -> None:
    """Install the project, unless that was done here since its dependencies last changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{requirement}".encode())
    done = ENVIRONMENT / f"installed-{wanted.hexdigest()[:12]}"
    if not done.exists():
        print("Installing TPD and the libraries that it needs. This takes a few minutes, once.", flush=True)
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        subprocess.run(
            [PROGRAMS / "python", "-m", "pip", "install", "-q", "-e", requirement], cwd=ROOT, check=True
        )
        done.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("TPD needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    try:
        install(".[test]" if testing else ".")
    except subprocess.CalledProcessError:
        sys.exit("The installation failed; the lines above say why.")
    command = (
        ["pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]]
        if testing
        else ["tpd_core.cli", "app", *arguments]
    )
    line = [str(PROGRAMS / "python"), "-m", *command]
    os.chdir(ROOT)
    if os.name == "posix":
        os.execv(line[0], line)
    return subprocess.call(line)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
