"""PAdES signatures, made and checked by pyHanko."""

import asyncio
import io
import logging
from collections.abc import Coroutine, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from asn1crypto import keys, pem, x509  # type: ignore[import-untyped]
from pyhanko.pdf_utils import embed, generic, layout
from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter, copy_into_new_writer
from pyhanko.sign import fields, signers
from pyhanko.sign.validation import async_validate_pdf_signature
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko.stamp import StaticStampStyle
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.registry import SimpleCertificateStore

from qa.records.forms.declaration import StampBox
from qa.records.signing.certificates import Credentials
from qa.records.signing.stamp import Stamp, draw_placeholder, draw_stamp

Outcome = TypeVar("Outcome")
FIELD_NAMES = ("Prepared", "Reviewed", "Approved")
ATTACHMENT = "record.json"

for _library in ("pyhanko", "pyhanko_certvalidator"):  # they log a traceback for each fault that we report ourselves
    logging.getLogger(_library).addHandler(logging.NullHandler())


class _Drawing(PdfContent):
    """A one-page PDF, as the content of a stamp."""

    def __init__(self, pdf: bytes, width_pt: int, height_pt: int) -> None:
        super().__init__(box=layout.BoxConstraints(width_pt, height_pt))
        self.pdf = pdf

    def render(self) -> bytes:
        assert self.writer is not None
        self.resources.xobject["/Stamp"] = _imported(self.writer, self.pdf)
        return b"/Stamp Do"


def make_signable(pdf: bytes, boxes: Sequence[StampBox], placeholder: str, data: bytes, mark: str) -> bytes:
    """With its data attached and all its signature fields, since nothing may be added after the first signature.

    The `mark` goes into the file as plain text, where it can be found without parsing.
    """
    writer = copy_into_new_writer(PdfFileReader(io.BytesIO(pdf)), {"stream_xrefs": False})
    attached = embed.EmbeddedFileObject.from_file_data(writer, data, mime_type="application/json")
    relationship = generic.pdf_name("/Data")
    embed.embed_file(writer, embed.FileSpec(ATTACHMENT, ATTACHMENT, attached, af_relationship=relationship))
    writer.root["/SiteQA"] = generic.pdf_name(f"/{mark}")
    drawn: dict[tuple[int, int], generic.IndirectObject] = {}
    for name, box in zip(FIELD_NAMES, boxes, strict=True):
        left, bottom, right, top = map(round, box.corners)
        fields.append_signature_field(writer, fields.SigFieldSpec(name, box.page, (left, bottom, right, top)))
        if (size := (right - left, top - bottom)) not in drawn:
            drawn[size] = _imported(writer, draw_placeholder(placeholder, *size))
        _field(writer, name)["/AP"]["/N"] = drawn[size]
    output = io.BytesIO()
    writer.write(output)  # type: ignore[no-untyped-call]
    return output.getvalue()


def add_signature(pdf: bytes, index: int, credentials: Credentials, stamp: Stamp, reason: str) -> bytes:
    """The first one certifies the document, so that a viewer allows nothing after it but the other signatures."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    left, bottom, right, top = map(int, _field(writer, FIELD_NAMES[index])["/Rect"])
    size = (right - left, top - bottom)
    filling = layout.SimpleBoxLayoutRule(layout.AxisAlignment.ALIGN_MID, layout.AxisAlignment.ALIGN_MID)
    drawing = _Drawing(draw_stamp(stamp, *size), *size)
    own, *issuers = _certificates(credentials.certificates)
    key = keys.PrivateKeyInfo.load(credentials.private_key)
    signer = signers.PdfSigner(
        signers.PdfSignatureMetadata(
            FIELD_NAMES[index],
            name=stamp.name,
            reason=reason,
            certify=index == 0,
            subfilter=fields.SigSeedSubFilter.PADES,
        ),
        signers.SimpleSigner(own, key, SimpleCertificateStore.from_certs(issuers)),  # type: ignore[no-untyped-call]
        stamp_style=StaticStampStyle(border_width=0, background=drawing, background_layout=filling),
    )
    output = io.BytesIO()
    # In hex digits, and ample. Left to itself, pyHanko would sign twice to find the size.
    room = 2 * (len(credentials.certificates) + len(credentials.private_key) + 1024)
    _run(signer.async_sign_pdf(writer, existing_fields_only=True, bytes_reserved=room, output=output))
    return output.getvalue()


def signature_fault(pdf: bytes, expected: Sequence[tuple[bytes, bytes]] | None = None) -> str | None:
    """What is wrong with its signatures, if anything.

    `expected` gives each signer's certificate and the one to trust for it. Without it, each vouches for itself.
    """
    try:
        signatures = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
        if not signatures or (expected is not None and len(signatures) != len(expected)):
            return f"it has {len(signatures)} signatures"
        for index, signature in enumerate(signatures):
            signer = trusted = signature.signer_cert
            if expected:
                signer, trusted = (_certificates(each)[0] for each in expected[index])
            if signer.dump() != signature.signer_cert.dump() or not _holds(signature, trusted):
                return f"its signature {index + 1} ({signature.field_name}) does not hold"
        if signatures[-1].coverage != SignatureCoverageLevel.ENTIRE_FILE:
            return "something was appended after its last signature"
    except Exception:  # a damaged file can make the parser raise anything
        return "it cannot be read as a signed PDF"
    return None


def attached_data(pdf: bytes) -> bytes:
    names = PdfFileReader(io.BytesIO(pdf)).root["/Names"]["/EmbeddedFiles"]["/Names"]
    return bytes(names[names.index(ATTACHMENT) + 1]["/EF"]["/F"].data)


def _holds(signature: EmbeddedPdfSignature, trusted: x509.Certificate) -> bool:
    """At the time of signing, so that a record still verifies after its certificates have expired."""
    context = ValidationContext(trust_roots=[trusted], moment=signature.self_reported_timestamp, allow_fetching=False)
    any_usage = KeyUsageConstraints(key_usage=set())  # it was checked when the key was taken in
    status = _run(async_validate_pdf_signature(signature, context, context, key_usage_settings=any_usage))
    return status.bottom_line  # `valid` would overlook a changed document


def _certificates(text: bytes) -> list[x509.Certificate]:
    return [x509.Certificate.load(der) for _, _, der in pem.unarmor(text, multiple=True)]


def _field(writer: BasePdfFileWriter, name: str) -> Any:
    [(_, _, reference)] = fields.enumerate_sig_fields(writer, with_name=name)
    return reference.get_object()


def _imported(writer: BasePdfFileWriter, pdf: bytes) -> generic.IndirectObject:
    imported: generic.IndirectObject = writer.import_page_as_xobject(PdfFileReader(io.BytesIO(pdf)))
    return imported


def _run(work: Coroutine[Any, Any, Outcome]) -> Outcome:
    """In a thread of its own, as the caller's may be running an event loop already."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, work).result()
