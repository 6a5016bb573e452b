"""A throwaway PostgreSQL cluster on loopback."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.programs import need
from tests.support.server import free_port


@contextmanager
def cluster():
    """Yields its URL, without a database name."""
    initdb = need("initdb", folders=sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))
    pg_ctl = Path(initdb).resolve().with_name("pg_ctl")
    folder = Path(tempfile.mkdtemp(prefix="siteqa-postgres-"))
    owner = {}
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL refuses to run as root
        owner = {"user": "nobody"}
        shutil.chown(folder, "nobody")
    port = free_port()

    def run(*command):
        subprocess.run([*command, "-D", folder / "data"], check=True, cwd=folder, stdout=subprocess.DEVNULL, **owner)

    run(initdb, "-U", "siteqa", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
    options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off"
    run(pg_ctl, "start", "-w", "-l", folder / "log", "-o", options)
    try:
        yield f"postgresql://siteqa@127.0.0.1:{port}"
    finally:
        run(pg_ctl, "stop", "-m", "immediate")
        shutil.rmtree(folder)
