"""Whose key signs, and what a password has to do with it."""

import io
import time
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from PIL import Image, ImageDraw
from sqlalchemy import select

import qa
from qa.records.signing import certificates, signers
from qa.records.signing.approving import sign_record
from qa.records.signing.verifying import verify_installation, verify_pdf
from qa.site import accounts, people
from qa.site.errors import ConflictError
from qa.site.login_limits import TooManyAttemptsError
from qa.site.signing.keys import SigningKey
from tests.support.signing import pdfsig, prepared, signed, signer
from tests.support.site import PASSWORD, on_sqlite

pytestmark = on_sqlite
REPORT, NEW_PASSWORD = "inspection-report", "another password"


def own_file(key=None, life=timedelta(days=30)):
    """As a certificate authority hands it out: a key, its certificate, and the issuer's."""
    key, issuer = key or ec.generate_private_key(ec.SECP384R1()), certificates.new_authority()
    root, moment = certificates.first_of(issuer.certificates), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=示例持证人")
    builder = x509.CertificateBuilder(root.subject, name, key.public_key(), 1)
    builder = builder.not_valid_before(moment - timedelta(days=9)).not_valid_after(moment + life)
    certificate = builder.sign(serialization.load_der_private_key(issuer.private_key, None), hashes.SHA256())
    return pkcs12.serialize_key_and_certificates(
        b"", key, certificate, [root], serialization.BestAvailableEncryption(b"pin")
    )


def test_a_key_follows_its_password_and_a_reset_brings_a_new_one(site, passed):
    database, supervisor = site.database, site.users["supervisor"]
    record, first = signed(site, REPORT, passed), signer(site, "supervisor")
    with database.read() as session:
        sealed = session.get_one(SigningKey, first.key_id).sealed
    scalar = serialization.load_der_private_key(first.credentials.private_key, None).private_numbers().private_value
    assert scalar.to_bytes(32) not in sealed

    supervisor = accounts.change_password(database, supervisor, PASSWORD, NEW_PASSWORD, "")
    assert signers.unlock(database, supervisor, NEW_PASSWORD).credentials == first.credentials

    supervisor = people.reset_password(database, None, "supervisor", "a temporary one")
    with pytest.raises(qa.InputError, match="change it first"):
        signers.unlock(database, supervisor, "a temporary one")
    accounts.change_password(database, supervisor, "a temporary one", PASSWORD, "")
    assert signer(site, "supervisor").credentials.fingerprint != first.credentials.fingerprint
    assert verify_pdf(database, record.pdf).state == "genuine"

    site.cores(another := site.open(), 17, 17, 17, 17, 17)
    pending = sign_record(database, signer(site, "lab"), prepared(site, REPORT, another).id)
    with pytest.raises(ConflictError, match="retired"):
        sign_record(database, first, pending.id)
    for _ in range(5):
        with pytest.raises(qa.InputError, match="wrong"):
            signers.unlock(database, supervisor, NEW_PASSWORD)
    with pytest.raises(TooManyAttemptsError):
        signer(site, "supervisor")


def test_an_own_certificate_and_a_drawn_signature(site, passed, tmp_path):
    database, manager = site.database, site.manager
    mine = own_file(rsa.generate_private_key(65537, 2048))
    for content, passphrase, why in (
        (mine, "wrong", "passphrase is wrong"),
        (b"%PDF-1.4", "", "not a PKCS#12"),
        (own_file(life=timedelta(days=-1)), "pin", "valid only from"),
        (own_file(ec.generate_private_key(ec.SECP256K1())), "pin", "SM2 is not supported"),
    ):
        with pytest.raises(qa.InputError, match=why):
            signers.use_own_key(database, manager, PASSWORD, content, passphrase)
    signers.use_own_key(database, manager, PASSWORD, mine, "pin")
    with pytest.raises(qa.InputError, match="another account"):
        signers.use_own_key(database, site.users["lab"], PASSWORD, mine, "pin")

    def draw(image):
        image.save(output := io.BytesIO(), "JPEG")
        signers.set_drawn_signature(database, manager, PASSWORD, output.getvalue())

    with pytest.raises(qa.InputError, match="Nothing is drawn"):
        draw(paper := Image.new("RGB", (900, 600), "#ddd"))
    ImageDraw.Draw(paper).rectangle((100, 200, 299, 279), outline="navy", width=8)
    draw(paper)
    assert Image.open(io.BytesIO(signers.signing_means(database, manager).drawn_png)).size == (200, 80)

    record = signed(site, REPORT, passed)
    assert pdfsig(record.pdf, tmp_path) == (["inspector", "示例持证人", "supervisor"], True)
    assert b"/Width 200" in record.pdf
    signers.give_up_key(database, manager, PASSWORD)
    assert verify_installation(database)[0].faults == []


def test_a_record_outlives_its_certificates(site, passed, monkeypatch):
    prepared_early = prepared(site, REPORT, passed)  # which also loads all that is slow to load
    monkeypatch.setattr(certificates, "PERSON_LIFE", timedelta(seconds=4))
    signers.use_own_key(site.database, site.manager, PASSWORD, own_file(life=timedelta(seconds=4)), "pin")
    manager, supervisor = signer(site, "manager"), signer(site, "supervisor")
    sign_record(site.database, manager, prepared_early.id)
    record = sign_record(site.database, supervisor, prepared_early.id)
    while certificates.is_current(supervisor.credentials.certificates):
        time.sleep(0.2)

    assert verify_pdf(site.database, record.pdf).state == "genuine"
    with pytest.raises(ConflictError, match="expired"):
        signer(site, "manager")
    assert signer(site, "supervisor").key_id != supervisor.key_id
    with site.database.read() as session:
        assert session.scalar(select(SigningKey.sealed).filter_by(id=supervisor.key_id)) is None
