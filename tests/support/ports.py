"""Loopback ports for programs that must be told theirs, or that stop and start again on the same one."""

import atexit
import socket
from itertools import cycle

# Below what systems hand out by themselves, so no connection or port-0 server takes one while it lies unused.
PORTS = range(11_000, 16_000)
_candidates = cycle(PORTS)


def reserved_port():
    """No other call gets it, in any process, until this process ends: its UDP twin is held as the lock."""
    for _ in PORTS:
        port, lock = next(_candidates), socket.socket(type=socket.SOCK_DGRAM)
        try:
            lock.bind(("127.0.0.1", port))
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            lock.close()
        else:
            atexit.register(lock.close)
            return port
    raise AssertionError(f"No loopback port is free from {PORTS[0]} to {PORTS[-1]}")
