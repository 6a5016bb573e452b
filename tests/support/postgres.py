"""A throwaway PostgreSQL cluster on loopback."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

from tests.support.ports import reserved_port
from tests.support.programs import need

WAL_FILE_BYTES = 2**20


class Cluster:
    """In an empty folder. Without `settings`, it is as durable as PostgreSQL's defaults make it."""

    def __init__(self, folder, *settings):
        initdb = need("initdb", folders=sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))
        self.pg_ctl, self.folder, self.owner = Path(initdb).resolve().with_name("pg_ctl"), folder, {}
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL refuses to run as root
            self.owner = {"user": "nobody"}
            shutil.chown(folder, "nobody")
        port = reserved_port()
        self.url = f"postgresql://siteqa@127.0.0.1:{port}"
        self.settings = (f"port={port}", "listen_addresses=127.0.0.1", "unix_socket_directories=", *settings)
        options = ("-U", "siteqa", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        self._run(initdb, *options, f"--wal-segsize={WAL_FILE_BYTES >> 20}").check_returncode()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        if self.is_running:
            self.stop()

    def start(self):
        options = " ".join(f"-c {each}" for each in self.settings)
        started = self._run(self.pg_ctl, "start", "-w", "-l", self.folder / "log", "-o", options)
        assert started.returncode == 0, (self.folder / "log").read_text()[-2000:]

    def stop(self):
        """With no checkpoint, so that the next start recovers as after a crash."""
        self._run(self.pg_ctl, "stop", "-m", "immediate")
        assert not self.is_running

    @property
    def is_running(self):
        return self._run(self.pg_ctl, "status").returncode == 0

    def limit_files(self, size="unlimited"):
        """Until it stops, the system refuses its writes beyond so many bytes of any file, as under a quota."""
        prlimit, first = need("prlimit"), (self.folder / "data" / "postmaster.pid").read_text().split()[0]

        def limit(process_id):
            command = [prlimit, f"--pid={process_id}", f"--fsize={size}:"]
            return subprocess.run(command, capture_output=True, **self.owner)

        with psycopg.connect(f"{self.url}/postgres", autocommit=True) as connection:
            limit(first).check_returncode()  # which those that start later inherit
            for (process_id,) in connection.execute("SELECT pid FROM pg_stat_activity").fetchall():
                limit(process_id)  # it may have ended meanwhile

    def _run(self, *command):
        command = [*command, "-D", self.folder / "data"]
        return subprocess.run(command, cwd=self.folder, stdout=subprocess.DEVNULL, **self.owner)


@contextmanager
def own_folder():
    """Outside pytest's, which the cluster's owner may not enter."""
    with tempfile.TemporaryDirectory(prefix="siteqa-postgres-") as folder:
        yield Path(folder)


@contextmanager
def cluster(*settings):
    """Yields its URL, without a database name."""
    with own_folder() as folder, Cluster(folder, "fsync=off", *settings) as running:
        yield running.url
