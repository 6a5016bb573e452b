"""Numbers as people write them: with decimal commas, thousands separators or a unit."""

import re
from collections.abc import Callable, Iterable

_KEYBOARD = str.maketrans("０１２３４５６７８９．。，＋－−–％’＇Ｅｅ", "0123456789..,+---%''Ee")
# A leading apostrophe is how a spreadsheet is told to keep a number as text.
_FIGURE = re.compile(r"'?([+-]?(?:[0-9][0-9.,' ]*[0-9]|[0-9]|[.,][0-9]+)\.?(?:[eE][+-]?[0-9]+)?)\s*(.*)")
_POWER_OF_TEN = re.compile(r"[×xX*]\s*10(?:\^(-?[0-9]{1,2})|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}))\s*(.*)")
_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_PLAIN = re.compile(r"[0-9]{1,30}(\.[0-9]+)?")
_BOUND = re.compile(r"[<>≤≥＜＞≦≧~≈约]=?\s*[-+]?[\d.]")
_DOTTED_DATE = re.compile(r"\d{4}\.\d\d?\.\d\d?\.?|\d\d?\.\d\d?\.\d{4}")
_WITH_MARK = {
    mark: re.compile(
        rf"([+-]?)([0-9]*|[1-9][0-9]{{0,2}}(?:[{other}' ][0-9]{{3}})+)(?:[{mark}]([0-9]*))?([eE][+-]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


def split_figure(text: str) -> tuple[str, str] | None:
    """The leading figure and what follows it."""
    match = _FIGURE.fullmatch(text if text.isascii() else text.translate(_KEYBOARD))
    if match and match[2] and (power := _POWER_OF_TEN.fullmatch(match[2])):
        return f"{match[1]}e{power[1] or power[2].translate(_PLAIN_DIGITS)}", power[3]
    return (match[1], match[2]) if match else None


def looks_numeric(text: str, is_unit: Callable[[str], bool]) -> bool:
    parts = split_figure(text)
    if parts is None or _DOTTED_DATE.fullmatch(text):
        return False
    return not parts[1] or (is_unit(parts[1]) and not is_unit(text))


def is_bound(text: str) -> bool:
    """Such as "<0.5", which says where a value lies and not what it is."""
    return _BOUND.match(text) is not None


def with_mark(figure: str, mark: str) -> str | None:
    """The figure in plain form if `mark` is the decimal mark; None if it then makes no sense."""
    match = _WITH_MARK[mark].fullmatch(figure)
    if not match:
        return None
    return match[1] + re.sub("[^0-9]", "", match[2]) + (f".{match[3]}" if match[3] else "") + (match[4] or "")


def approximate(text: str) -> float | None:
    """The likeliest value of a cell's figure, for comparisons that decide nothing."""
    if _PLAIN.fullmatch(text):
        return float(text)
    figure = (split_figure(text) or ("", ""))[0]
    plain = figure and (with_mark(figure, ".") or with_mark(figure, ","))
    return float(plain) if plain and abs(float(plain)) < 1e100 else None


def rounding(text: str) -> float:
    """Half a unit of the last digit shown, and a hair for floating point."""
    decimals = re.search(r"[.,](\d+)", text)
    return 0.501 * 10.0 ** -min(len(decimals[1]) if decimals else 0, 9)


def decimal_marks(figures: Iterable[str]) -> set[str]:
    """The marks that some figure proves to be decimal: "3,12" does, and "3,120" does not."""
    marks: set[str] = set()
    for figure in figures:
        if "," in figure or ("." in figure and ("." not in marks or figure.count(".") > 1)):
            fitting = [mark for mark in ".," if _WITH_MARK[mark].fullmatch(figure)]
            marks.update(fitting if len(fitting) == 1 else ())
    return marks


def meanings(figure: str, marks: set[str]) -> list[str]:
    """What a figure can mean in a column with these decimal marks: one number, two, or none."""
    with_point = with_mark(figure, ".")
    if with_point and ("," not in marks and ("," not in figure or "." in marks)):
        return [with_point]
    with_comma = with_mark(figure, ",")
    if with_comma and marks == {","} and "." not in figure:
        return [with_comma]
    return list(dict.fromkeys(each for each in (with_point, with_comma) if each))
