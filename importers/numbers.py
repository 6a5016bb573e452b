"""Numbers as people write them: with decimal commas, thousands separators or a unit."""

import re
from collections.abc import Callable, Iterable

_KEYBOARD = str.maketrans("０１２３４５６７８９．。，＋－−％", "0123456789..,+--%")
_FIGURE = re.compile(r"([+-]?(?:[0-9][0-9.,' ]*[0-9]|[0-9]|\.[0-9]+)\.?(?:[eE][+-]?[0-9]+)?)\s*(.*)")


def split_figure(text: str) -> tuple[str, str] | None:
    """The leading figure and what follows it."""
    match = _FIGURE.fullmatch(text.translate(_KEYBOARD))
    return (match[1], match[2]) if match else None


def looks_numeric(text: str, is_unit: Callable[[str], bool]) -> bool:
    parts = split_figure(text)
    return parts is not None and (not parts[1] or is_unit(parts[1])) and not is_unit(text)


def _with_mark(figure: str, mark: str) -> str | None:
    """The figure in plain form if `mark` is the decimal mark; None if it then makes no sense."""
    thousands = "," if mark == "." else r"\."
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{thousands}' ][0-9]{{3}})+"
    match = re.fullmatch(rf"([+-]?)({whole})(?:{re.escape(mark)}([0-9]*))?([eE][+-]?[0-9]+)?", figure)
    if not match:
        return None
    return match[1] + re.sub("[^0-9]", "", match[2]) + (f".{match[3]}" if match[3] else "") + (match[4] or "")


def decimal_marks(figures: Iterable[str]) -> set[str]:
    """The marks that some figure proves to be decimal: "3,12" does, and "3,120" does not."""
    marks = set()
    for figure in figures:
        fitting = [mark for mark in ".," if _with_mark(figure, mark)] if "." in figure or "," in figure else []
        if len(fitting) == 1:
            marks.update(fitting)
    return marks


def meanings(figure: str, marks: set[str]) -> list[str]:
    """What a figure can mean in a column with these decimal marks: one number, two, or none."""
    with_point, with_comma = _with_mark(figure, "."), _with_mark(figure, ",")
    if with_point and ("," not in marks and ("," not in figure or "." in marks)):
        return [with_point]
    if with_comma and marks == {","} and "." not in figure:
        return [with_comma]
    return list(dict.fromkeys(each for each in (with_point, with_comma) if each))
