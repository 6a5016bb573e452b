"""Runs the web app on cheroot until it is told to stop."""

import gc
import logging
import signal
import threading
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from wsgiref.types import WSGIApplication

import click
from cheroot.ssl import Adapter
from cheroot.wsgi import Server
from flask import Flask

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.cli.https import SecureConnection, adapter_from_files, adapter_from_pem, own_names
from qa.site.database import Database
from qa.site.tablets.certificates import authority_for
from qa.web import create_app
from qa.web.auth import setup_path
from qa.web.tablet.trust import SETUP_PATH, Trust, setup_only


@dataclass(frozen=True)
class Https:
    """With no certificate given, one is made."""

    names: Sequence[str] = ()
    certificate: Path | None = None
    key: Path | None = None
    setup_port: int | None = None


class _Server(Server):
    max_request_header_size = 64 * 2**10

    def error_log(self, msg: str = "", level: int = logging.INFO, traceback: bool = False) -> None:
        logging.getLogger("cheroot").log(level, msg, exc_info=traceback)


def run_server(database: Database, host: str, port: int, https: Https | None = None) -> None:
    app = create_app(database)
    gc.freeze()  # what is loaded by now stays, and searching it for garbage would hold up every request
    gc.set_threshold(10_000)
    with ExitStack() as running:
        if https and not https.certificate:
            server, notes = _with_own_authority(running, app, database, host, port, https)
        else:
            adapter = adapter_from_files(https.certificate, https.key) if https and https.certificate else None
            server, notes = _listening(running, app, host, port, adapter), []
        shown_host = "127.0.0.1" if host == "0.0.0.0" else f"[{host}]" if ":" in host else host
        address = f"{'https' if https else 'http'}://{shown_host}:{server.bind_addr[1]}"
        click.echo("\n".join([f"SiteQA is at {address}  (Ctrl+C stops it)", *notes]))
        if path := setup_path(app):
            click.echo(f"There is no administrator yet. Create one at {address}{path}")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            server.serve()


def _listening(running: ExitStack, app: WSGIApplication, host: str, port: int, tls: Adapter | None = None) -> Server:
    server = _Server((host, port), app, numthreads=16, request_queue_size=128, timeout=60)
    if tls:
        server.ssl_adapter, server.ConnectionClass = tls, SecureConnection
    try:
        server.prepare()
    except (OSError, UnicodeError, OverflowError) as error:
        cause = str(error).rpartition("-- ")[2]
        raise InputError(
            Text.of(f"cannot listen on {host} port {port}; try another --port or --host {cause}")
        ) from None
    running.callback(server.stop)
    return server


def _with_own_authority(
    running: ExitStack, app: Flask, database: Database, host: str, port: int, https: Https
) -> tuple[Server, list[str]]:
    found = own_names(host)
    authority, is_new = authority_for(database, https.names, found)
    server = _listening(running, app, host, port, adapter_from_pem(authority.issue()))
    next_port = port + 1 if port else 0
    door = _listening(running, setup_only(app), host, next_port if https.setup_port is None else https.setup_port)
    likeliest = [*map(str.lower, https.names), *found, *authority.names]
    names = [name for name in dict.fromkeys(likeliest) if name in authority.names]
    trust = Trust(authority.der, authority.fingerprint, names, int(server.bind_addr[1]), int(door.bind_addr[1]))
    app.config["TRUST"] = trust
    threading.Thread(target=door.serve, daemon=True).start()
    notes = [
        f"Set tablets up at http://{trust.reachable('')}:{trust.plain_port}{SETUP_PATH}",
        f"Its {'new ' if is_new else ''}authority vouches only for {', '.join(names)}",
        f"SHA-256 {authority.fingerprint}",
    ]
    if uncovered := [name for name in found if name not in names]:
        notes.append(
            f"Not covered: {', '.join(uncovered)}. --name adds one, and every tablet must then be set up again."
        )
    if not set(found) - {"127.0.0.1", "::1"}:
        notes.append("It listens on this machine alone. Add --host 0.0.0.0 for tablets.")
    return server, notes
