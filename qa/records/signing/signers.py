"""A person's means of signing: their key, unlocked by their password, and their drawn signature."""

import io
from dataclasses import dataclass

from cryptography import x509
from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.records.signing import certificates
from qa.records.signing.certificates import Credentials
from qa.site import accounts
from qa.site.accounts import PASSWORD, User
from qa.site.audit import INSTALLATION_CHAIN, action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.signing import keys
from qa.site.signing.keys import Authority, DrawnSignature, SigningKey

_MOST_PIXELS = 50_000_000
_DRAWN_PIXELS = (480, 160)
_PAPER_GREY = 170
"""In a photo of a signature, anything lighter is the paper."""


@dataclass(frozen=True)
class Signer:
    """Someone who has just given their password. It lives no longer than the request."""

    user: User
    key_id: int
    credentials: Credentials


@dataclass(frozen=True)
class SigningMeans:
    key: SigningKey | None
    drawn_png: bytes | None

    @property
    def certificate(self) -> x509.Certificate | None:
        return certificates.first_of(self.key.certificates) if self.key else None


def unlock(database: Database, user: User, password: str, address: str = "") -> Signer:
    """Whoever has no key, as after a password reset, or an expired one from the authority, is issued one."""
    user = _confirm(database, user, password, address)
    key = signing_means(database, user).key
    if key is None or not (key.is_own or certificates.is_current(key.certificates)):
        key = _issue_key(database, user, password, key)
    if not certificates.is_current(key.certificates):
        raise ConflictError(
            Text(
                "Your own certificate has expired. Replace it or remove it, under “Your signature”.",
                "您的自有证书已过期，请在“我的签名”中更换或停用。",
            )
        )
    private_key = keys.unseal(key.sealed or b"", password)
    if private_key is None:
        raise ConflictError(
            Text(
                "Your password does not open your key. Change your password to be issued a new key.",
                "当前密码无法解开您的签名密钥。请修改密码，系统将签发新密钥。",
            )
        )
    return Signer(user, key.id, Credentials(private_key, key.certificates))


def require_current(session: Session, signer: Signer) -> None:
    """A signature that was under way when its account was disabled or reset must not go through."""
    if session.get_one(User, signer.user.id).disabled_at or not session.get_one(SigningKey, signer.key_id).sealed:
        raise ConflictError(Text("Your key has just been retired. Try again.", "您的签名密钥刚被停用，请重试。"))


def signing_means(database: Database, user: User) -> SigningMeans:
    with database.read() as session:
        return SigningMeans(keys.current_key(session, user.id), drawn_signature(session, user))


def drawn_signature(session: Session, user: User) -> bytes | None:
    return session.scalar(select(DrawnSignature.png).filter_by(user_id=user.id))


def use_own_key(
    database: Database, user: User, password: str, pkcs12: bytes, passphrase: str, address: str = ""
) -> None:
    """In place of the authority's. It is then sealed by the account's password like any other."""
    user = _confirm(database, user, password, address)
    credentials = certificates.from_pkcs12(pkcs12, passphrase)
    key = _sealed(user, credentials, password, is_own=True)
    with action(database, "key.import", user.id) as act:
        accounts.enter_as(act, user)
        others = select(SigningKey.id).where(SigningKey.fingerprint == key.fingerprint, SigningKey.user_id != user.id)
        if act.session.scalar(others.limit(1)):  # or one key could give two of a record's three signatures
            raise InputError(Text("This key belongs to another account.", "该密钥已属于其他账户。"), "file")
        keys.retire_key(act.session, user.id)
        act.session.add(key)


def give_up_key(database: Database, user: User, password: str, address: str = "") -> None:
    """The next signature is made with a new key from the authority."""
    user = _confirm(database, user, password, address)
    with action(database, "key.retire", user.id) as act:
        accounts.enter_as(act, user)
        keys.retire_key(act.session, user.id)


def set_drawn_signature(database: Database, user: User, password: str, image: bytes | None, address: str = "") -> None:
    """From a drawing or a photo of one. None removes it."""
    user = _confirm(database, user, password, address)
    png = None if image is None else _ink_of(image)
    with action(database, "user.draw_signature", user.id) as act:
        accounts.enter_as(act, user)
        if png:
            act.session.merge(DrawnSignature(user_id=user.id, png=png))
        elif drawn := act.session.get(DrawnSignature, user.id):
            act.session.delete(drawn)


def authority_certificate(database: Database) -> bytes | None:
    """As PEM. There is none until the first key is issued."""
    with database.read() as session:
        return session.scalar(select(Authority.certificate))


def _confirm(database: Database, user: User, password: str, address: str) -> User:
    """A password is guessed no faster here than at the login."""
    confirmed = accounts.log_in(database, user.name, password, address)
    if confirmed is None:
        raise PASSWORD.refuse(Text("it is wrong", "不正确"))
    if confirmed.must_change_password:
        raise PASSWORD.refuse(Text("somebody else chose it, so change it first", "该密码由他人设置，请先修改"))
    return confirmed


def _issue_key(database: Database, user: User, password: str, expired: SigningKey | None) -> SigningKey:
    credentials = certificates.issue(_authority(database), user.full_name, user.name)
    key = _sealed(user, credentials, password, is_own=False)
    with action(database, "key.issue", user.id) as act:
        accounts.enter_as(act, user)
        current = keys.current_key(act.session, user.id)
        if current and (expired is None or current.id != expired.id):  # another request was quicker
            return current
        keys.retire_key(act.session, user.id)
        act.session.add(key)
    return key


def _authority(database: Database) -> Credentials:
    with action(database, "installation.create_authority", None) as act:
        act.enter(INSTALLATION_CHAIN)
        authority = act.session.scalar(select(Authority))
        if authority is None:
            made = certificates.new_authority()
            act.session.add(authority := Authority(certificate=made.certificates, private_key=made.private_key))
    return Credentials(authority.private_key, authority.certificate)


def _sealed(user: User, credentials: Credentials, password: str, *, is_own: bool) -> SigningKey:
    return SigningKey(
        user_id=user.id,
        certificates=credentials.certificates,
        fingerprint=credentials.fingerprint,
        is_own=is_own,
        sealed=keys.seal(credentials.private_key, password, accounts.HASHER),
    )


def _ink_of(content: bytes) -> bytes:
    """Cropped and made small, as black on nothing."""
    from PIL import Image, ImageOps

    unreadable = InputError(Text("This is not a whole JPEG or PNG picture.", "这不是完整的 JPEG 或 PNG 图片。"), "file")
    try:
        with Image.open(io.BytesIO(content), formats=("JPEG", "PNG")) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise unreadable
            image.thumbnail((1600, 1600))
            drawing = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise unreadable from None
    grey = Image.alpha_composite(Image.new("RGBA", drawing.size, "white"), drawing).convert("L")
    ink = ImageOps.autocontrast(grey).point(lambda level: 255 if level < _PAPER_GREY else 0)
    if ink.getextrema() != (0, 255):
        raise InputError(Text("Nothing is drawn.", "尚未书写签名。"), "file")
    ink = ink.crop(ink.getbbox())
    ink.thumbnail(_DRAWN_PIXELS)
    black = Image.new("RGBA", ink.size, "black")
    black.putalpha(ink)
    black.save(output := io.BytesIO(), "PNG")
    return output.getvalue()
