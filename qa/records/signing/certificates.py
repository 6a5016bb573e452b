"""Keys and certificates: the installation's authority, those it issues, and people's own PKCS#12 files."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from cryptography.x509.oid import NameOID

from qa.checks.errors import InputError
from qa.checks.text import Text

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey

AUTHORITY_LIFE, PERSON_LIFE = timedelta(days=36525), timedelta(days=1826)
_CLOCK_SKEW = timedelta(hours=1)
_CURVES = (ec.SECP256R1, ec.SECP384R1, ec.SECP521R1)
_LEAST_RSA_BITS = 2048
_MOST_NAME_BYTES = 64
_USES = ("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement")
_USES_OF_ISSUERS = ("key_cert_sign", "crl_sign")
_UNSUPPORTED = Text(
    "Its key must be RSA of 2048 bits or more, or P-256, P-384 or P-521. SM2 is not supported.",
    "密钥须为 2048 位及以上的 RSA，或 P-256、P-384、P-521。不支持 SM2。",
)


@dataclass(frozen=True)
class Credentials:
    private_key: bytes
    """As PKCS#8 DER, not encrypted."""
    certificates: bytes
    """As PEM: its own, then those of its issuers."""

    @property
    def fingerprint(self) -> str:
        public_key = first_of(self.certificates).public_key()
        encoded = public_key.public_bytes(Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo)
        return hashlib.sha256(encoded).hexdigest()


def first_of(certificates: bytes) -> x509.Certificate:
    return x509.load_pem_x509_certificates(certificates)[0]


def is_current(certificates: bytes) -> bool:
    certificate = first_of(certificates)
    return certificate.not_valid_before_utc <= datetime.now(UTC) < certificate.not_valid_after_utc


def new_authority() -> Credentials:
    key = ec.generate_private_key(ec.SECP256R1())
    # Named after its key, so that two installations' authorities can stand in one trust store.
    key_id = x509.SubjectKeyIdentifier.from_public_key(key.public_key()).digest.hex()[:8]
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, f"SiteQA installation {key_id} (not a licensed CA)")])
    builder = _builder(name, key, AUTHORITY_LIFE, _USES_OF_ISSUERS).issuer_name(name)
    builder = builder.add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
    return _credentials(key, [builder.sign(key, hashes.SHA256())])


def issue(authority: Credentials, full_name: str, user_name: str) -> Credentials:
    key, issuer = ec.generate_private_key(ec.SECP256R1()), first_of(authority.certificates)
    issuer_key = serialization.load_der_private_key(authority.private_key, None)
    assert isinstance(issuer_key, ec.EllipticCurvePrivateKey)
    common_name = full_name.encode()[:_MOST_NAME_BYTES].decode(errors="ignore")
    name = x509.Name(
        [x509.NameAttribute(NameOID.COMMON_NAME, common_name), x509.NameAttribute(NameOID.USER_ID, user_name)]
    )
    builder = (
        _builder(name, key, PERSON_LIFE, _USES[:2])
        .issuer_name(issuer.subject)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key()), critical=False)
    )
    return _credentials(key, [builder.sign(issuer_key, hashes.SHA256()), issuer])


def from_pkcs12(content: bytes, passphrase: str) -> Credentials:
    try:
        key, certificate, issuers = pkcs12.load_key_and_certificates(
            content, passphrase.encode(errors="replace") or None
        )
    except UnsupportedAlgorithm:
        raise InputError(_UNSUPPORTED, "file") from None
    except (ValueError, TypeError):
        problem = Text(
            "This is not a PKCS#12 file (.p12 or .pfx), or its passphrase is wrong. SM2 is not supported.",
            "该文件不是 PKCS#12 证书（.p12 或 .pfx），或证书口令不正确。不支持 SM2。",
        )
        raise InputError(problem, "file") from None
    if key is None or certificate is None or certificate.public_key() != key.public_key():
        problem = Text("The file must hold a private key and its certificate.", "文件中须同时包含私钥及其证书。")
        raise InputError(problem, "file")
    if not isinstance(key, PrivateKey) or not _is_strong(key):
        raise InputError(_UNSUPPORTED, "file")
    credentials = _credentials(key, [certificate, *issuers])
    if not is_current(credentials.certificates):
        problem = Text("The certificate is valid only from {start} to {end}.", "证书有效期为 {start} 至 {end}。")
        start, end = certificate.not_valid_before_utc.date(), certificate.not_valid_after_utc.date()
        raise InputError(problem.format(start=start, end=end), "file")
    usages = [each.value for each in certificate.extensions if isinstance(each.value, x509.KeyUsage)]
    if any(not (usage.digital_signature or usage.content_commitment) for usage in usages):
        raise InputError(Text("The certificate is not meant for signing.", "该证书的用途不包括签名。"), "file")
    return credentials


def _is_strong(key: PrivateKey) -> bool:
    return key.key_size >= _LEAST_RSA_BITS if isinstance(key, rsa.RSAPrivateKey) else isinstance(key.curve, _CURVES)


def _builder(name: x509.Name, key: PrivateKey, life: timedelta, uses: tuple[str, ...]) -> x509.CertificateBuilder:
    usage = {use: use in uses for use in (*_USES, *_USES_OF_ISSUERS, "encipher_only", "decipher_only")}
    moment = datetime.now(UTC)
    return (
        x509.CertificateBuilder(subject_name=name, public_key=key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(moment - _CLOCK_SKEW)
        .not_valid_after(moment + life)
        .add_extension(x509.KeyUsage(**usage), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _credentials(key: PrivateKey, certificates: list[x509.Certificate]) -> Credentials:
    return Credentials(
        key.private_bytes(Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()),
        b"".join(each.public_bytes(Encoding.PEM) for each in certificates),
    )
