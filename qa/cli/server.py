"""Runs the web app on cheroot until it is told to stop."""

import signal
from contextlib import suppress

import click
from cheroot.wsgi import Server

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.database import Database
from qa.web import create_app
from qa.web.auth import setup_path


def run_server(database: Database, host: str, port: int) -> None:
    app = create_app(database)
    server = Server((host, port), app, numthreads=16, request_queue_size=128, timeout=60)
    try:
        server.prepare()
    except (OSError, UnicodeError) as error:
        cause = str(error).rpartition("-- ")[2]
        raise InputError(
            Text.of(f"cannot listen on {host} port {port}; try another --port or --host {cause}")
        ) from None
    shown_host = "127.0.0.1" if host == "0.0.0.0" else f"[{host}]" if ":" in host else host
    address = f"http://{shown_host}:{server.bind_addr[1]}"
    click.echo(f"SiteQA is at {address}  (Ctrl+C stops it)")
    if path := setup_path(app):
        click.echo(f"There is no administrator yet. Create one at {address}{path}")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            server.serve()
    finally:
        server.stop()
