"""The real server, in a process of its own on a free loopback port."""

import os
import re
import subprocess
import threading
from contextlib import contextmanager

from cheroot.wsgi import Server


@contextmanager
def serving(command, data_folder, port=0, **options):
    """Yields its address, and a function that returns what it has printed up to a phrase, and has its `process`."""
    environment = os.environ | {"SITEQA_DATA": str(data_folder)}
    with subprocess.Popen(
        [*command, "--port", str(port)], env=environment, stdout=subprocess.PIPE, encoding="utf-8", **options
    ) as process:
        printed = []

        def printed_until(phrase):
            while phrase not in "".join(printed):
                printed.append(process.stdout.readline())
                assert printed[-1], "the server stopped"
            return "".join(printed)

        printed_until.process = process
        try:
            yield re.search(r"https?://\S+", printed_until("SiteQA is at"))[0], printed_until
        finally:
            process.terminate()


@contextmanager
def serving_here(app):
    """In this process, which starts sooner. Yields its port."""
    server = Server(("127.0.0.1", 0), app, shutdown_timeout=1)
    server.prepare()
    threading.Thread(target=server.serve, daemon=True).start()
    try:
        yield server.bind_addr[1]
    finally:
        server.stop()
