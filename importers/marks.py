"""Whether "3,120" and "3.120" are three or three thousand, from the other figures of the file."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from importers.header import MOST_COLUMNS, Header
from importers.numbers import approximate, decimal_marks, meanings, split_figure

_ROWS_SAMPLED = 50
_THREE_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,])")
_ALIKE = bytes.maketrans(b"23456789", b"11111111")
_LATER_ZERO = re.compile(rb"0(?<=[01]0)")
_MOST_SPREAD = 10


@dataclass(frozen=True)
class Marks:
    texts: set[str]
    """Of one column."""
    decimal: set[str]
    """The marks that may be decimal there."""

    @property
    def is_in_doubt(self) -> bool:
        """Whether even a figure with a point may need care."""
        return "," in self.decimal

    def meanings(self, figure: str) -> list[str]:
        return meanings(figure, self.decimal)

    def like_the_others(self, candidates: Sequence[str]) -> list[str]:
        """Those that are of the size of the figures that can mean one thing only."""
        low, high = self._range
        return [each for each in candidates if low / _MOST_SPREAD <= abs(float(each)) <= high * _MOST_SPREAD]

    @cached_property
    def _range(self) -> tuple[float, float]:
        units = {(split_figure(text) or ("", ""))[1] for text in self.texts}
        sizes = _sure_sizes(self.texts) if len(units) == 1 else []
        return (min(sizes), max(sizes)) if sizes else (float("inf"), 0)


class Evidence:
    def __init__(self, header: Header, columns: Mapping[str, Sequence[str]]) -> None:
        self.header = header
        self.texts = {name: set(texts) - {""} for name, texts in columns.items()}
        self.proven = {name: _proven(texts) for name, texts in self.texts.items()}

    def marks(self, name: str) -> Marks:
        texts, proven = self.texts[name], self.proven[name]
        if proven or not any(map(_THREE_DECIMALS.match, texts)):
            return Marks(texts, proven)
        # The other readings can settle it. The rest of the file can only raise a doubt.
        beside = set[str]().union(*self.proven.values())
        if len(beside) == 1:
            return Marks(texts, beside)
        sheet = self.header.sheet
        sample = sheet.rows[self.header.rows.stop :][:_ROWS_SAMPLED]
        elsewhere = _proven({text for row in sample for text in row[:MOST_COLUMNS]})
        is_continental = bool(sheet.separator) and "." not in elsewhere and ("," in elsewhere or sheet.separator == ";")
        sizes = _sure_sizes(texts)
        doubtful = [size for text in texts if _THREE_DECIMALS.match(text) and (size := approximate(text))]
        is_out_of_scale = bool(sizes and doubtful) and min(sizes) > 5 * _MOST_SPREAD * min(map(abs, doubtful))
        return Marks(texts, {".", ","} if is_continental or is_out_of_scale else set())


def _proven(texts: Iterable[str]) -> set[str]:
    joined = "\n".join(texts).encode(errors="replace")
    # Only a leading zero, and the count of the digits, can matter.
    shapes = set(_LATER_ZERO.sub(b"1", joined.translate(_ALIKE)).decode().split("\n"))
    return decimal_marks(figure for figure, _ in filter(None, map(split_figure, shapes)))


def _sure_sizes(texts: Iterable[str]) -> list[float]:
    return [abs(size) for text in texts if not _THREE_DECIMALS.match(text) and (size := approximate(text))]
