"""People's signing keys. Each is stored sealed by its owner's password, so the server alone can sign nothing."""

import secrets
from datetime import datetime

from argon2 import PasswordHasher, Type
from argon2.low_level import hash_secret_raw
from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.site.tables import Table, now

_SALT_BYTES, _NONCE_BYTES = 16, 12


class Authority(Table):
    """The installation's own certificate authority."""

    __tablename__ = "authorities"
    append_only = True

    id: Mapped[int] = mapped_column(primary_key=True)
    certificate: Mapped[bytes]
    private_key: Mapped[bytes]


class SigningKey(Table):
    __tablename__ = "signing_keys"
    permanent = True

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    certificates: Mapped[bytes]
    """As PEM: its own, then those of its issuers."""
    fingerprint: Mapped[str] = mapped_column(index=True)
    """Of the public key."""
    is_own: Mapped[bool]
    """From its owner's PKCS#12 file, and not from the installation's authority."""
    sealed: Mapped[bytes | None]
    """The private key, until it is retired."""
    created_at: Mapped[datetime] = mapped_column(default=now)


class DrawnSignature(Table):
    __tablename__ = "drawn_signatures"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), primary_key=True)
    png: Mapped[bytes]


def current_key(session: Session, user_id: int) -> SigningKey | None:
    return session.scalar(select(SigningKey).where(SigningKey.user_id == user_id, SigningKey.sealed.is_not(None)))


def retire_key(session: Session, user_id: int) -> None:
    """Its certificate stays, for what it has signed. Its owner's next signature is made with a new key."""
    if key := current_key(session, user_id):
        key.sealed = None


def seal(private_key: bytes, password: str, hasher: PasswordHasher) -> bytes:
    """At the password hash's cost: PKCS#8's own encryption would be a far quicker way to guess the password."""
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

    costs = f"{hasher.time_cost},{hasher.memory_cost},{hasher.parallelism}".encode()
    salt, nonce = secrets.token_bytes(_SALT_BYTES), secrets.token_bytes(_NONCE_BYTES)
    return costs + b"$" + salt + nonce + AESGCM(_derive(password, costs, salt)).encrypt(nonce, private_key, None)


def unseal(sealed: bytes, password: str) -> bytes | None:
    """None if it was not sealed by this password."""
    from cryptography.exceptions import InvalidTag
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

    costs, _, rest = sealed.partition(b"$")
    salt, rest = rest[:_SALT_BYTES], rest[_SALT_BYTES:]
    try:
        return AESGCM(_derive(password, costs, salt)).decrypt(rest[:_NONCE_BYTES], rest[_NONCE_BYTES:], None)
    except InvalidTag:
        return None


def _derive(password: str, costs: bytes, salt: bytes) -> bytes:
    time_cost, memory_cost, parallelism = map(int, costs.split(b","))
    return hash_secret_raw(password.encode(errors="replace"), salt, time_cost, memory_cost, parallelism, 32, Type.ID)
