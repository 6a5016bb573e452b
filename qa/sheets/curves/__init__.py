"""Testing machines' exports: `read_curves` measures each curve in one, and `curve_readings` makes readings of them."""

from qa.sheets.curves.blocks import Picks
from qa.sheets.curves.files import read_curves
from qa.sheets.curves.reading import Curve
from qa.sheets.curves.rope import ASKED, CurveReading, curve_readings, refuse_curve

__all__ = ["ASKED", "Curve", "CurveReading", "Picks", "curve_readings", "read_curves", "refuse_curve"]
