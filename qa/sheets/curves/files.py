"""The curves in a file."""

from importers import ReadError, read_sheets
from qa.checks.text import Text
from qa.sheets.curves.blocks import Picks
from qa.sheets.curves.channels import recognises
from qa.sheets.curves.reading import Curve, Found, find_curves, measure
from qa.sheets.curves.traces import FEWEST_POINTS
from qa.sheets.found import FileError
from qa.sheets.reading import chosen_sheets

_NO_CURVE = Text(
    "no curve was found: it needs a column of load, headed with its unit, that rises over {n} or more rows",
    "找不到曲线：需要一列注明单位、逐行上升且不少于 {n} 行的荷载",
).format(n=FEWEST_POINTS)


def read_curves(data: bytes, picks: Picks | None = None, gauge_length_mm: float | None = None) -> list[Curve]:
    """One or more, in the file's order."""
    picks = picks or Picks()
    try:
        found = curves_in(data, picks)
    except ReadError as fault:
        raise FileError.of(fault) from None
    if not found:
        raise FileError(_NO_CURVE)
    return [measure(each, picks, gauge_length_mm) for each in found]


def curves_in(data: bytes, picks: Picks) -> list[Found]:
    return find_curves(chosen_sheets(read_sheets(data, recognises), picks.sheet), picks)
