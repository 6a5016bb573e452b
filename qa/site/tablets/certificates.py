"""HTTPS on a site's own network: an authority that can vouch for this server's names and no others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from ipaddress import ip_address, ip_network

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from sqlalchemy import select

from qa.checks.errors import InputError
from qa.checks.text import Text, quoted
from qa.site.audit import INSTALLATION_CHAIN, action
from qa.site.database import Database
from qa.site.installation import Secret
from qa.site.tables import now

_SECRET_PREFIX = "https-authority-"
_AUTHORITY_LIFE = timedelta(days=20 * 365)
_SERVER_LIFE = timedelta(days=820)  # Apple's devices refuse more than 825 days
_BACKDATED = timedelta(days=90)  # for tablets whose clocks are behind
# Both kinds, since a kind of name that the constraints leave out is not limited at all.
_ALWAYS = ("localhost", "127.0.0.1")


@dataclass(frozen=True)
class Authority:
    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @property
    def names(self) -> list[str]:
        limits = self.certificate.extensions.get_extension_for_class(x509.NameConstraints).value
        return [str(getattr(each.value, "network_address", each.value)) for each in limits.permitted_subtrees or ()]

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex(":").upper()

    @property
    def der(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.DER)

    def issue(self) -> bytes:
        """A new key and certificate for all its names, as PEM."""
        key = ec.generate_private_key(ec.SECP256R1())
        builder = _builder("SiteQA server", key, _SERVER_LIFE, is_authority=False).issuer_name(self.certificate.subject)
        builder = builder.add_extension(x509.SubjectAlternativeName(map(_general_name, self.names)), critical=False)
        issuer_key = x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key())
        return _pem(key, builder.add_extension(issuer_key, critical=False).sign(self.key, hashes.SHA256()))


def authority_for(database: Database, asked: Sequence[str], found: Sequence[str]) -> tuple[Authority, bool]:
    """And whether it is new. Every tablet must trust a new one, so only a name that was `asked` for brings that about.

    `found` are the machine's own names, which come and go with its networks.
    """
    asked = [_checked(name) for name in asked]
    with action(database, "installation.create_https_authority", None) as act:
        act.enter(INSTALLATION_CHAIN)
        kept = act.session.scalars(select(Secret).where(Secret.name.startswith(_SECRET_PREFIX)).order_by(Secret.name))
        known = [_loaded(each.value.encode()) for each in kept]
        if known and set(asked) <= set(known[-1].names):
            return known[-1], False
        names = [*asked, *found, *(known[-1].names if known else ()), *_ALWAYS]
        authority = _new_authority(list(dict.fromkeys(names)), len(known) + 1)
        pem = _pem(authority.key, authority.certificate).decode()
        act.session.add(Secret(name=f"{_SECRET_PREFIX}{len(known) + 1:04}", value=pem))
    return authority, True


def _checked(name: str) -> str:
    try:
        return str(ip_address(name))
    except ValueError:
        # A single word would let the authority vouch for a whole top-level domain.
        if not re.fullmatch(r"localhost|([a-z0-9-]{1,63}\.)+[a-z][a-z0-9-]{0,62}", name.lower()):
            problem = Text.of("{name} is neither an IP address nor a host name with a dot, such as siteqa.lan")
            raise InputError(problem.format(name=quoted(name))) from None
        return name.lower()


def _general_name(name: str, *, as_limit: bool = False) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_network(name) if as_limit else ip_address(name))
    except ValueError:
        return x509.DNSName(name)


def _new_authority(names: Sequence[str], number: int) -> Authority:
    key = ec.generate_private_key(ec.SECP256R1())
    title = f"SiteQA HTTPS {now():%Y-%m-%d} no. {number}"
    limits = x509.NameConstraints([_general_name(name, as_limit=True) for name in names], None)
    builder = _builder(title, key, _AUTHORITY_LIFE, is_authority=True).issuer_name(_subject(title))
    return Authority(key, builder.add_extension(limits, critical=True).sign(key, hashes.SHA256()))


def _subject(title: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, title)])


def _builder(
    title: str, key: ec.EllipticCurvePrivateKey, life: timedelta, *, is_authority: bool
) -> x509.CertificateBuilder:
    start = now() - _BACKDATED
    usage = x509.KeyUsage(True, False, False, False, False, is_authority, is_authority, False, False)
    return (
        x509.CertificateBuilder()
        .subject_name(_subject(title))
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + life)
        .add_extension(x509.BasicConstraints(is_authority, 0 if is_authority else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _pem(key: ec.EllipticCurvePrivateKey, certificate: x509.Certificate) -> bytes:
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return private + certificate.public_bytes(pem)


def _loaded(pem: bytes) -> Authority:
    key = serialization.load_pem_private_key(pem, None)
    assert isinstance(key, ec.EllipticCurvePrivateKey)
    return Authority(key, x509.load_pem_x509_certificate(pem))
