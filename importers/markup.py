"""Tells the kinds of HTML and XML file apart, and decodes them."""

import email
import io
import re

from importers.decoding import CODE_PAGES, decoded, decodings, marked_encoding
from importers.grid import Sheet
from importers.xml_events import chunks_of

_HEAD_BYTES = 20_000
_MARKUP = re.compile(
    r"\s*<(\?xml|\?mso|!doctype|!--|(html|head|meta|body|table|style|div|center|h\d|p|\w*:?workbook)\b)"
)
_DECLARED = re.compile(r"""(?:encoding|charset)\s*=\s*["']?([\w-]+)""")
# Files that name these often hold characters of the larger set.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "iso-8859-1": "cp1252"}


def read_markup(data: bytes) -> list[Sheet] | None:
    """None if it is no HTML or XML."""
    head = data[:_HEAD_BYTES].decode(marked_encoding(data) or "latin-1", "ignore").lstrip("\ufeff").lower()
    if head.startswith("mime-version:"):  # a "single file web page"
        parts = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
        pages = [page for part in parts if isinstance(page := part.get_payload(decode=True), bytes)]
        data = b"".join(page for page in pages if b"<frameset" not in page)
    elif not _MARKUP.match(head):
        return None
    text, guessed_encoding = _decode(data, head)
    if re.search(r"<(\w+:)?workbook\b", head) and not re.search(r"<html\b(?!:)", head):
        from importers.spreadsheet_xml import read_spreadsheet_xml

        sheets = read_spreadsheet_xml(chunks_of(io.BytesIO(text.lstrip().encode())), len(data), "utf-8")
    elif "<office:document" in head:
        from importers.ods import read_ods

        sheets = read_ods(chunks_of(io.BytesIO(text.lstrip().encode())), len(data), "utf-8")
    else:
        from importers.web_page import read_web_page

        sheets = read_web_page(text)
    for sheet in sheets:
        sheet.guessed_encoding = guessed_encoding
    return sheets


def _decode(data: bytes, head: str) -> tuple[str, str]:
    """The text, and its encoding if that is a guess. Valid UTF-8 outranks a declaration, which editors leave behind."""
    declared = _DECLARED.search(head)
    stated = _SUPERSETS.get(declared[1], declared[1]) if declared and not declared[1].startswith("utf") else ""
    for encoding in (marked_encoding(data), "utf-8", stated):
        if encoding and (text := decoded(data, encoding)) is not None:
            return text, ""
    encoding, text = next(iter(decodings(data).items()))
    return text, encoding if encoding in CODE_PAGES else ""
