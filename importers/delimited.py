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
_SAMPLE_ROWS = 200


def read_delimited(data: bytes, recognises: Callable[[str], bool]) -> Sheet:
    """Of the encodings and separators that could apply, take those under which most headings are recognised."""
    candidates = [(text, separator) for text in _decodings(data) for separator in _separators(text)]
    text, separator = max(candidates, key=lambda candidate: _score(candidate[0], candidate[1], recognises))
    rows: list[list[str]] = []
    try:
        for row in islice(_split(text, separator), MAX_ROWS + 1):
            rows.append([tidy(cell) for cell in row])
    except csv.Error:
        raise _unbalanced_quotes(len(rows)) from None
    check_extent("", len(rows), max(map(len, rows), default=0))
    return Sheet("", rows, separator=separator)


def _decodings(data: bytes) -> list[str]:
    """In order of preference. Western text is often valid GB18030 too, so both stay in the running."""
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and data[:400].count(0) > len(data[:400]) / 5:
        marked = ["utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"]
    for encodings in [marked] if marked else [["utf-8"], ["gb18030", "cp1252"]]:
        if texts := [text for encoding in encodings if (text := _decoded(data, encoding)) is not None]:
            return texts
    raise ReadError(
        "the file's encoding is not UTF-8, UTF-16, GB18030 or Western; save it as CSV UTF-8",
        "文件编码不是 UTF-8、UTF-16、GB18030 或西文编码，请另存为 CSV UTF-8",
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


def _score(text: str, separator: str, recognises: Callable[[str], bool]) -> tuple[int, bool, int]:
    """The best row's recognised headings, then whether the rows below fit under it, then its width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):  # the rows up to the fault still tell
        rows.extend(islice(_split(text[:200_000], separator), _SAMPLE_ROWS))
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
