"""CSV and other separated text, in whatever encoding it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from importers.errors import ReadError
from importers.grid import MAX_ROWS, Sheet, check_extent, tidy

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_SEPARATORS = (",", "\t", ";", "|", "，")
_CODE_PAGES = ["GB18030", "Windows-1252"]
_SAMPLE_ROWS = 200


def read_delimited(data: bytes, recognises: Callable[[str], bool]) -> Sheet:
    """Of the encodings and separators that could apply, take those under which most headings are recognised."""
    decodings = _decodings(data)
    scores = {
        (encoding, separator): _score(text, separator, recognises)
        for encoding, text in decodings.items()
        for separator in _separators(text)
    }
    encoding, separator = max(scores, key=scores.__getitem__)
    # A code page is marked nowhere, and only a heading in its own script can confirm it.
    is_guess = encoding in _CODE_PAGES and not any(
        recognises(tidy(cell)) and re.search("[一-鿿]", cell)
        for row in _sample(decodings[encoding], separator)
        for cell in row
    )
    if is_guess:
        _refuse_damaged_utf8(data)
    rows: list[list[str]] = []
    try:
        for row in islice(_split(decodings[encoding], separator), MAX_ROWS + 1):
            rows.append([tidy(cell) for cell in row])
    except csv.Error:
        raise _unbalanced_quotes(len(rows)) from None
    check_extent("", len(rows), max(map(len, rows), default=0))
    return Sheet("", rows, separator=separator, guessed_encoding=encoding if is_guess else "")


def _decodings(data: bytes) -> dict[str, str]:
    """In order of preference. Western text is often valid GB18030 too, so both stay in the running."""
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and data[:400].count(0) > len(data[:400]) / 5:
        marked = ["utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"]
    for encodings in [marked] if marked else [["utf-8"], _CODE_PAGES]:
        if texts := {encoding: text for encoding in encodings if (text := _decoded(data, encoding)) is not None}:
            return texts
    _refuse_damaged_utf8(data)
    raise ReadError(
        "the file's encoding is not UTF-8, UTF-16, GB18030 or Western; save it as CSV UTF-8",
        "文件编码不是 UTF-8、UTF-16、GB18030 或西文编码，请另存为 CSV UTF-8",
    )


def _refuse_damaged_utf8(data: bytes) -> None:
    """A few stray bytes do not make the rest of a UTF-8 file into some other encoding."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    if damaged and len(re.findall(r"[^\x00-\x7f\ufffd]", text)) >= 3 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise ReadError(
            f"line {line} has a byte that is not UTF-8, unlike the rest of the file; retype that text",
            f"第 {line} 行含有与文件其余部分（UTF-8）编码不一致的字符，请重新输入",
        )


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _separators(text: str) -> tuple[str, ...]:
    declared = re.match(r'"?sep=([^"\r\n])"?[\r\n]', text, re.I)
    return (declared[1],) if declared else _SEPARATORS


def _split(text: str, separator: str) -> Iterator[list[str]]:
    # Strict, because an unclosed quote would otherwise swallow the rows after it.
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)


def _sample(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):  # the rows up to the fault still tell
        rows.extend(islice(_split(text[:200_000], separator), _SAMPLE_ROWS))
    return rows


def _score(text: str, separator: str, recognises: Callable[[str], bool]) -> tuple[int, bool, int]:
    """The best row's recognised headings, then whether the rows below fit under it, then its width."""
    rows = _sample(text, separator)
    counts = [sum(recognises(tidy(cell)) for cell in row[:500]) for row in rows]
    if not any(counts):
        return 0, False, max(map(len, rows), default=0)
    best = counts.index(max(counts))
    return counts[best], all(len(row) <= len(rows[best]) for row in rows[best:]), len(rows[best])


def _unbalanced_quotes(row: int) -> ReadError:
    return ReadError(
        f"row {row + 1} has a quotation mark that is not closed, or the file is not a table",
        f"第 {row + 1} 行的引号未闭合，或文件不是表格",
    )
