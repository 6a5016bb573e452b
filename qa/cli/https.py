"""TLS for the built-in server, with the user's certificate or with one that it makes."""

import re
import socket
import ssl
import tempfile
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Any

import ifaddr
from cheroot.errors import FatalSSLAlert
from cheroot.server import HTTPConnection
from cheroot.ssl.builtin import BuiltinSSLAdapter

from qa.checks.errors import InputError
from qa.checks.text import Text


class _Adapter(BuiltinSSLAdapter):
    """cheroot shakes hands in the thread that accepts, where one tablet losing its signal would stall all others."""

    def wrap(self, sock: socket.socket) -> tuple[ssl.SSLSocket, dict[str, Any]]:
        try:
            wrapped = self.context.wrap_socket(sock, server_side=True, do_handshake_on_connect=False)
        except OSError as error:
            raise FatalSSLAlert(*error.args) from error
        return wrapped, {"wsgi.url_scheme": "https", "HTTPS": "on"}


class SecureConnection(HTTPConnection):
    def communicate(self) -> bool:
        try:
            if self.socket.version() is None:
                self.socket.do_handshake()
        except OSError:  # plain HTTP, or a tablet that does not trust the certificate yet
            return False
        return bool(super().communicate())  # type: ignore[no-untyped-call]


def adapter_from_files(certificate: Path, key: Path | None) -> BuiltinSSLAdapter:
    try:
        # With a password of our own, a locked key is refused and not asked for on a terminal that may not be there.
        return _Adapter(str(certificate), str(key or certificate), private_key_password=b"")
    except (OSError, ValueError) as error:
        problem = (
            f"cannot use the certificate {certificate}: it and its unencrypted key must be PEM, and match ({error})"
        )
        raise InputError(Text.of(problem)) from None


def adapter_from_pem(pem: bytes) -> BuiltinSSLAdapter:
    with tempfile.TemporaryDirectory() as folder:  # Python's ssl reads files only
        path = Path(folder, "server.pem")
        path.write_bytes(pem)
        return adapter_from_files(path, None)


def own_names(host: str) -> list[str]:
    """By which tablets can reach a server that listens on this host, the likeliest first."""
    with suppress(ValueError):
        if ip_address(host).is_unspecified:
            found = [ip_address(ip.ip) for adapter in ifaddr.get_adapters() for ip in adapter.ips if ip.is_IPv4]  # type: ignore[arg-type]
            usable = [str(each) for each in found if not each.is_loopback and not each.is_link_local]
            label = socket.gethostname().lower().partition(".")[0]
            by_name = [f"{label}.local"] if re.fullmatch(r"[a-z0-9-]{1,63}", label) else []
            return [*sorted(usable, key=lambda each: not each.startswith("192.168.")), *by_name]
    return [host.lower()] if "." in host or ":" in host else []
