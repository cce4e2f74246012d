"""Set TPD up in a .venv folder beside this file, then open the dashboard or run the tests.

python bootstrap.py [flags of `tpd app`]
python bootstrap.py test [flags of pytest, such as -m quick]
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
TESTED = ROOT / "constraints.txt"


def install(requirement: str) -> None:
    """Install the project, unless that was done here since its dependencies last changed."""
    declared = (ROOT / "pyproject.toml").read_bytes() + TESTED.read_bytes()
    wanted = hashlib.sha256(declared + f"{ROOT}{requirement}".encode())
    done = ENVIRONMENT / f"installed-{wanted.hexdigest()[:12]}"
    if not done.exists():
        print("Installing TPD and the libraries that it needs. This takes a few minutes, once.", flush=True)
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        install_nearest_to_tested(requirement)
        done.touch()


def install_nearest_to_tested(requirement: str) -> None:
    """Streamlit's version is the last to be given up, as TPD depends on its internals."""
    # Without this, pip would try to compile a newer version that has no wheel for this computer.
    pip = [str(PROGRAMS / "python"), "-m", "pip", "install", "-q", "--prefer-binary", "-e", requirement]
    tested = [*pip, "--only-binary=:all:", "--constraint", TESTED.name]
    if subprocess.run(tested, cwd=ROOT, capture_output=True).returncode == 0:
        return
    print(
        "Not all of the tested versions could be installed here. Trying others that TPD allows.", flush=True
    )
    streamlit = next(
        line for line in TESTED.read_text("utf-8").splitlines() if line.startswith("streamlit==")
    )
    if subprocess.run([*pip, streamlit], cwd=ROOT, capture_output=True).returncode == 0:
        return
    print("That failed too. Trying any version of Streamlit that TPD allows.", flush=True)
    subprocess.run(pip, cwd=ROOT, check=True)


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
    # Ctrl-C reaches the server too. Interrupted, `call` would kill it before it had written its last copies.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(line)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
