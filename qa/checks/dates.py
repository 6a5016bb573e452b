"""Dates as people and spreadsheets write them."""

import re
import unicodedata

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAME = rf"({'|'.join(_MONTHS)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?"
_TIME = r"(?:[\s,]*([0-9]{1,2})[:时]([0-9]{1,2})分?(?::?([0-9]{2})秒?)?)?"
_YEAR_FIRST = re.compile(
    rf"([0-9]{{4}})\s*[-/.年]\s*([0-9]{{1,2}})\s*[-/.月]\s*([0-9]{{1,2}})(?![0-9])\s*[日号]?{_TIME}"
)
_YEAR_LAST = re.compile(rf"([0-9]{{1,2}})[-/.]([0-9]{{1,2}})[-/.]([0-9]{{4}}){_TIME}")
_DAY_THEN_NAME = re.compile(rf"([0-9]{{1,2}})(?:st|nd|rd|th)?[-\s]*{_MONTH_NAME}[-\s,]*([0-9]{{4}}){_TIME}")
_NAME_THEN_DAY = re.compile(rf"{_MONTH_NAME}\s*([0-9]{{1,2}})(?:st|nd|rd|th)?[\s,]+([0-9]{{4}}){_TIME}")
_NUMERALS = str.maketrans("〇○零一二三四五六七八九", "000123456789")


def iso_spelling(typed: str) -> str:
    """2026年3月5日 as 2026-03-05. What it does not know, or 01/02/2026, which has two meanings, stays as typed."""
    text = unicodedata.normalize("NFKC", typed[:60]).strip().lower().translate(_NUMERALS)
    text = re.sub("([23]?)十([1-9]?)", lambda tens: (tens[1] or "1") + (tens[2] or "0"), text)
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, match.groups()[:3])
    elif match := _DAY_THEN_NAME.fullmatch(text):
        year, month, day = int(match[3]), _MONTHS.index(match[2]) + 1, int(match[1])
    elif match := _NAME_THEN_DAY.fullmatch(text):
        year, month, day = int(match[3]), _MONTHS.index(match[1]) + 1, int(match[2])
    elif match := _YEAR_LAST.fullmatch(text):
        year, (month, day) = int(match[3]), sorted(map(int, match.groups()[:2]))
        if month != day <= 12:
            return typed.strip()
    else:
        return typed.strip()
    time = " " + ":".join((part or "0").zfill(2) for part in match.groups()[3:]) if match[4] else ""
    return f"{year:04}-{month:02}-{day:02}{time}"
