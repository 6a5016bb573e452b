"""A loopback relay in front of the tests' PostgreSQL, which can fall silent as a hung database does."""

import socket
import threading
from contextlib import contextmanager, suppress

from sqlalchemy import make_url


@contextmanager
def relayed(database_url):
    """Yields the URL by way of the relay, and an event: while that is clear, nothing passes and nothing is closed."""
    url, flowing = make_url(database_url), threading.Event()

    def pump(source, target):
        with source, suppress(OSError):
            while (data := source.recv(2**16)) and flowing.wait():
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)

    def accept(listener):
        with suppress(OSError):
            while True:
                ends = (listener.accept()[0], socket.create_connection((url.host, url.port)))
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=pump, args=pair, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, args=(listener,), daemon=True).start()
        flowing.set()
        try:
            yield url.set(port=listener.getsockname()[1]).render_as_string(), flowing
        finally:
            flowing.set()
            with suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)
