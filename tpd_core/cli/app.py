"""`tpd app`."""

import os
import signal
import subprocess
import sys

import click


@click.command("app")
@click.option("--port", type=click.IntRange(1, 65535), help="[default: 8501, or the next free one]")
@click.option("--address", help="The address to listen on.  [default: 127.0.0.1, this computer only]")
@click.option("--allow-host", metavar="NAME", multiple=True, help="A host name that a proxy serves it under.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--no-recovery", is_flag=True, help="Keep no encrypted recovery copies of cases on disk.")
def command(
    port: int | None, address: str | None, allow_host: tuple[str, ...], no_browser: bool, no_recovery: bool
) -> int:
    """Start the dashboard."""
    if no_recovery:
        os.environ["TPD_NO_RECOVERY"] = "1"
    flags = [f"--server.port={port}"] if port else []
    flags += [f"--server.address={address}"] if address else []
    flags += ["--server.headless=true"] if no_browser else []
    if hosts := [*allow_host, *filter(None, [address])]:
        flags += [f"--server.allowedHosts={host}" for host in ("127.0.0.1", "localhost", *hosts)]
    # A process of its own keeps Streamlit out of the core. -P keeps the current folder off its path.
    server = [sys.executable, "-P", "-m", "tpd_ui.launch", *flags]
    if os.name == "posix":
        os.execv(sys.executable, server)
    # Ctrl-C reaches the server too. Interrupted, `call` would kill it before it had written its last copies.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(server)
