"""A server in a process of its own on loopback, and a client that costs little beside it."""

import http.client
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Served:
    port: int


@contextmanager
def serving(*arguments: str, **settings: str) -> Iterator[Served]:
    """Runs `python ARGUMENTS`, whose first line names its address."""
    command, environment = [sys.executable, *arguments], os.environ | settings
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            address = process.stdout and re.search(rb"127\.0\.0\.1:(\d+)", process.stdout.readline())
            if not address:
                sys.exit(f"{' '.join(arguments)} did not start")
            yield Served(int(address[1]))
        finally:
            process.terminate()


class Client:
    """One connection, kept alive. Any reply but the expected one ends the benchmark."""

    def __init__(self, server: Served, headers: Mapping[str, str]) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", server.port)
        self.headers = {"Content-Type": "application/json", **headers}

    def send(self, method: str, path: str, body: bytes | None, expected: int) -> bytes:
        self.connection.request(method, path, body, self.headers)
        reply = self.connection.getresponse()
        content = reply.read()
        if reply.status != expected:
            raise RuntimeError(f"{method} {path} gave {reply.status}: {content[:300]!r}")
        return content

    def get(self, path: str) -> Any:
        return json.loads(self.send("GET", path, None, 200))
