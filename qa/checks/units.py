"""The units that readings may come in, and exact conversion between them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

# Per dimension: the spellings of each unit, the usual one first, and its size.
_DIMENSIONS = {
    "force": {"N 牛 牛顿": "1", "kN 千牛 千牛顿": "1000", "daN": "10", "kgf": "9.80665"},
    "stress": {"MPa N/mm² N·mm⁻² N·mm-2 MN/m² 兆帕": "1", "GPa kN/mm² 吉帕": "1000", "kPa kN/m² 千帕": "0.001"},
    "length": {"mm 毫米": "1", "cm 厘米 公分": "10", "m 米": "1000", "μm um 微米": "0.001"},
    "area": {"mm² sq.mm 平方毫米": "1", "cm² 平方厘米": "100", "m² 平方米": "1000000"},
    "ratio": {"mm/mm": "1", "% pct percent": "0.01", "‰": "0.001", "με μm/m microstrain": "0.000001"},
    "temperature": {"℃": "1"},
    "time": {"d day days 天": "1440", "h hour hours 小时": "60", "min minutes 分钟": "1"},
    "areal mass": {"g/m² g_m2": "1", "kg/m²": "1000"},
    "density": {"g/cm³ g_cm3": "1", "kg/m³": "0.001"},
    "viscosity": {"mPa·s mPa.s mPas mpa_s cP": "1", "Pa·s Pa.s": "1000"},
    "unit weight": {"kN/m³": "1", "N/m³": "0.001"},
    "power": {"kW": "1"},
}
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


@lru_cache(maxsize=512)
def _key(spelling: str) -> str:
    return re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", spelling).casefold())


_UNITS = {
    _key(spelling): (dimension, Fraction(size))
    for dimension, units in _DIMENSIONS.items()
    for spellings, size in units.items()
    for spelling in spellings.split()
}


@lru_cache(maxsize=512)
def _look_up(spelling: str) -> tuple[str, Fraction] | None:
    """The dimension and size of a unit, which may carry a power of ten, as moduli do: "×10⁵ MPa"."""
    scaled = re.fullmatch(r"\s*[×xX*]?\s*10(?:\^(-?[0-9])|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]))(.*)", spelling)
    if not scaled:
        return _UNITS.get(_key(spelling))
    unit = _UNITS.get(_key(scaled[3]))
    power = int(scaled[1] or scaled[2].translate(_SUPERSCRIPTS))
    return (unit[0], unit[1] * Fraction(10) ** power) if unit else None


def is_unit(spelling: str) -> bool:
    return _look_up(spelling) is not None


@lru_cache(maxsize=512)
def factor(source: str, target: str) -> Fraction | None:
    """What to multiply by to get from one unit to another; None if they measure different things."""
    if _key(source) == _key(target):
        return Fraction(1)
    given, wanted = _look_up(source), _look_up(target)
    return given[1] / wanted[1] if given and wanted and given[0] == wanted[0] else None


def alternatives(unit: str) -> list[str]:
    """The usual spelling of every unit that converts to this one."""
    found = _look_up(unit)
    return [spellings.split()[0] for spellings in _DIMENSIONS[found[0]]] if found else []


def with_unit(figure: str, unit: str) -> str:
    return figure + unit if unit in ("", "%", "℃") else f"{figure} {unit}"
