"""From bytes to text, in whatever encoding it was saved."""

import codecs
import re

from importers.errors import ReadError

CODE_PAGES = ["GB18030", "Windows-1252"]
RARE_CODE_PAGES = ["Big5", "cp932", "cp949", "Windows-1251", "Windows-1250"]
"""Taken only where headings prove them."""

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_WESTERN_SIGNS = re.compile("[°µ²³±×·Ø]|[A-Za-z][À-ÿ]|[À-ÿ][a-z]")


def decodings(data: bytes) -> dict[str, str]:
    """In order of preference. Western text is often valid GB18030 too, so both stay in the running."""
    marked = marked_encoding(data)
    for encodings in [[marked]] if marked else [["utf-8"], CODE_PAGES]:
        if texts := {encoding: text for encoding in encodings if (text := decoded(data, encoding)) is not None}:
            return dict(reversed(texts.items())) if len(texts) > 1 and _looks_western(data) else texts
    refuse_damaged_utf8(data)
    raise ReadError(
        "the file is not a workbook, nor text in UTF-8, UTF-16, GB18030 or a Western code page; save it as CSV UTF-8",
        "文件不是工作簿，编码也不是 UTF-8、UTF-16、GB18030 或西文编码，请另存为 CSV UTF-8",
    )


def marked_encoding(data: bytes) -> str:
    """By a byte-order mark, or by the zero bytes of UTF-16; empty if there is neither."""
    head = data[:4000]
    marked = next((encoding for mark, encoding in _MARKS if head.startswith(mark)), "")
    if not marked and head.count(0) > len(head) / 10 and head.rstrip(b"\0").count(0) > 1:
        return "utf-16-le" if head[1::2].count(0) > head[0::2].count(0) else "utf-16-be"
    return marked


def decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except (UnicodeError, LookupError):
        return None


def _looks_western(data: bytes) -> bool:
    """Everyday Chinese takes two high bytes a character. Accents and signs stand alone among plain letters."""
    runs = re.findall(rb"[\x80-\xff]+", data[:200_000])
    alone = sum(len(run) == 1 for run in runs)
    return 2 * alone > len(runs) and bool(_WESTERN_SIGNS.search(data[:200_000].decode("latin-1")))


def refuse_damaged_utf8(data: bytes) -> None:
    """A few stray bytes do not make the rest of a UTF-8 file into some other encoding."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    if damaged and len(text) - len(text.encode("ascii", "ignore")) >= 4 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise ReadError(
            f"line {line} has a byte that is not UTF-8, unlike the rest of the file; retype that text",
            f"第 {line} 行含有与文件其余部分（UTF-8）编码不一致的字符，请重新输入",
        )
