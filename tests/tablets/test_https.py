"""HTTPS on a site's own network, from the QR code to an app that opens offline."""

import base64
import hashlib
import http.client
import re
import socket
import ssl
from ipaddress import ip_address

import pytest
from click.testing import CliRunner
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509.verification import PolicyBuilder, Store, VerificationError

from qa import InputError
from qa.cli import siteqa
from qa.site.tablets.certificates import Authority, authority_for
from tests.support.programs import SITEQA
from tests.support.server import serving
from tests.support.site import on_sqlite
from tests.tablets.device import MADE_UP_HOST, PHONE

pytestmark = on_sqlite


def shake_hands(port, authority_der):
    """As a device that trusts this authority alone. Returns the server's certificate."""
    context = ssl.create_default_context(cadata=authority_der)
    context.verify_flags |= ssl.VERIFY_X509_STRICT
    with context.wrap_socket(socket.create_connection(("127.0.0.1", port), 20), server_hostname=MADE_UP_HOST) as link:
        return x509.load_der_x509_certificate(link.getpeercert(binary_form=True))


def test_from_the_qr_code_to_an_app_that_opens_offline(site, device, tmp_path):
    site.open()
    with serving([*SITEQA, "serve", "--https", "--name", MADE_UP_HOST], tmp_path / "data") as (address, printed_until):
        printed, port = printed_until("SHA-256"), int(address.rpartition(":")[2])
        door, door_port = re.search(r"(http://\S+:(\d+))/tablet/setup", printed).groups()
        page = device.switch_on(door, viewport=PHONE, path="/login")  # nothing else is served without TLS
        assert page.url == page.locator("#qr-target").inner_text() == f"http://{MADE_UP_HOST}:{door_port}/tablet/setup"
        assert page.locator("svg.qr").is_visible()
        device.is_usable()
        assert page.get_by_role("link", name="下载证书").get_attribute("href") == "/tablet/siteqa-authority.crt"
        plain = http.client.HTTPConnection("127.0.0.1", door_port)
        plain.request("GET", "/tablet/siteqa-authority.crt")
        authority_der = plain.getresponse().read()
        fingerprint = hashlib.sha256(authority_der).digest().hex(":").upper()
        assert fingerprint in printed
        device.says(fingerprint, "#fingerprint")
        app = page.get_by_role("link", name="打开现场录入").get_attribute("href")
        device.switch_off()

        # A tablet that lost its signal before the handshake holds nobody up.
        with socket.create_connection(("127.0.0.1", port)):
            certificate = shake_hands(port, authority_der)
        # Chromium's store cannot be reached from here, so it is told to trust the key that was just verified.
        key = certificate.public_key().public_bytes(
            serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
        )
        trusting = [f"--ignore-certificate-errors-spki-list={base64.b64encode(hashlib.sha256(key).digest()).decode()}"]
        page = device.switch_on(app, flags=trusting, path="")
        device.log_in()
        device.await_cache()
        assert not page.locator(".banner").count()
        assert next(each for each in device.context.cookies() if each["name"] == "siteqa_session")["secure"]
    page.reload()
    device.open("面层厚度")
    device.type(16)
    device.says("离线仅在本机：1 条记录")


def test_the_authority_vouches_for_this_server_alone_and_lasts(database, monkeypatch):
    authority, is_new = authority_for(database, ["Site.Lan"], ["192.168.7.2"])
    assert (authority.names, is_new) == (["site.lan", "192.168.7.2", "localhost", "127.0.0.1"], True)
    assert authority_for(database, ["site.lan"], ["10.0.0.9"])[0].der == authority.der
    wider, is_new = authority_for(database, ["10.0.0.9"], [])
    assert is_new and set(wider.names) == {*authority.names, "10.0.0.9"}
    for bad in ("com", "*.site.lan", "a b.lan", "site.lan:8000"):
        with pytest.raises(InputError, match="neither an IP address nor a host name"):
            authority_for(database, [bad], [])

    def verify(name, subject):
        monkeypatch.setattr(Authority, "names", [name])
        issued = x509.load_pem_x509_certificate(authority.issue())
        assert issued.signature_hash_algorithm.name == hashes.SHA256.name
        assert (issued.not_valid_after_utc - issued.not_valid_before_utc).days <= 825
        return PolicyBuilder().store(Store([authority.certificate])).build_server_verifier(subject).verify(issued, [])

    assert verify("192.168.7.2", x509.IPAddress(ip_address("192.168.7.2")))
    for name, subject in (
        ("bank.example", x509.DNSName("bank.example")),
        ("192.168.7.3", x509.IPAddress(ip_address("192.168.7.3"))),
    ):
        with pytest.raises(VerificationError, match="name constraints"):
            verify(name, subject)


def test_a_certificate_of_ones_own(database, tmp_path):
    authority, _ = authority_for(database, [MADE_UP_HOST], [])
    key, mark, certificate = authority.issue().partition(b"-----BEGIN CERT")
    (tmp_path / "key.pem").write_bytes(key)
    (tmp_path / "cert.pem").write_bytes(mark + certificate)
    without_key = CliRunner().invoke(siteqa, ["serve", "--port", "0", "--cert", str(tmp_path / "cert.pem")])
    assert without_key.exit_code == 2 and "unencrypted key must be PEM" in without_key.output
    with serving([*SITEQA, "serve", "--cert", "cert.pem", "--key", "key.pem"], tmp_path / "data", cwd=tmp_path) as (
        address,
        _,
    ):
        served = shake_hands(int(address.rpartition(":")[2]), authority.der)
    assert served == x509.load_pem_x509_certificate(mark + certificate)
