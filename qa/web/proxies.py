"""What is believed of the proxies in front. Anybody can send their headers, so without SITEQA_PROXIES nothing is."""

import os
from contextlib import suppress
from ipaddress import ip_address

from flask import Flask, current_app, request
from werkzeug.middleware.proxy_fix import ProxyFix

from qa.checks.errors import InputError
from qa.checks.text import Text


def install(app: Flask) -> None:
    proxies = os.environ.get("SITEQA_PROXIES") or "0"
    if not proxies.isdecimal():
        raise InputError(Text.of("SITEQA_PROXIES must be the number of proxies in front of the server, such as 1"))
    app.config["PROXIES"] = int(proxies)
    if app.config["PROXIES"]:  # proxies replace the scheme and the host, and only add to the addresses
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=0, x_proto=1, x_host=1)  # type: ignore[method-assign]


def from_proxy(header: str) -> str:
    return request.headers.get(header, "") if current_app.config["PROXIES"] else ""


def client_address() -> str:
    """The one that the outermost of the installation's own proxies appended."""
    if forwarded := from_proxy("X-Forwarded-For"):
        with suppress(ValueError, IndexError):
            address = forwarded.split(",")[-current_app.config["PROXIES"]]
            return str(ip_address(address.strip().partition("%")[0]))  # an IPv6 zone may be any text
    return request.remote_addr or ""
