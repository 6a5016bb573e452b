"""How many lots, groups and specimens a quantity calls for. A part of a lot counts as a whole one."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from qa.checks.book import rules, said
from qa.checks.fields import Number
from qa.checks.standards import DB32_ECC, JGJ_325
from qa.checks.text import Text

Quantity = Fraction | int | float | str
ROPES_PER_CALIBRATION = 2000


@dataclass(frozen=True)
class Sampling:
    """Totals over the whole quantity."""

    lots: int
    groups: int
    specimens: int


def _amount(name: str, given: Quantity, unit: str = "") -> Fraction:
    """Exact, so that 5000 m is one lot and 5000.1 m is two. Without a unit it is a count."""
    field = Number(name, Text("Quantity", "数量"), unit, whole=not unit)
    if isinstance(given, Fraction) and field.is_plausible(given) and (unit or given.denominator == 1):
        return given
    return Fraction(field.parse(given))


def _per_lot(amount: Fraction, lot_size: int, groups: int, group_size: int) -> Sampling:
    lots = ceil(amount / lot_size)
    return Sampling(lots, lots * groups, lots * groups * group_size)


def rope(length_m: Quantity) -> Sampling:
    """JGJ/T 325 6.1.1."""
    return _per_lot(_amount("length_m", length_m, "m"), 5000, groups=1, group_size=10)


def anchor_heads(ropes: Quantity) -> Sampling:
    """JGJ/T 325 6.1.3: the static tests."""
    return _per_lot(_amount("ropes", ropes), 1000, groups=1, group_size=5)


def dynamometer_calibrations(ropes: Quantity) -> int:
    """JGJ/T 325 6.1.3, counting the calibration before the first rope."""
    return ceil(_amount("ropes", ropes) / ROPES_PER_CALIBRATION)


def rope_mortar(area_m2: Quantity) -> Sampling:
    """JGJ/T 325 6.1.4: a flexural and a compressive group."""
    return _per_lot(_amount("area_m2", area_m2, "m²"), 200, groups=2, group_size=3)


def ecc_dry_mix(mass_t: Quantity) -> Sampling:
    """ECC 7.2.2, for one maker's one production batch. The cubes and the tensile specimens each number this many."""
    return _per_lot(_amount("mass_t", mass_t, "t"), 100, groups=3, group_size=3)


def overlay_lots(outdoor_m2: Quantity = 0, rooms: Quantity = 0, hall_m2: Quantity = 0) -> int:
    """ECC 8.3.2, for one material, storey and process. `hall_m2` is the overlay in large rooms and corridors."""
    indoors = _amount("rooms", rooms) + _amount("hall_m2", hall_m2, "m²") / 30
    return ceil(_amount("outdoor_m2", outdoor_m2, "m²") / 1000) + ceil(indoors / 50)


def overlay_points(places: Quantity) -> int:
    """ECC 8.3.7, 8.3.9 and 8.3.11: thickness, cover and flatness in one lot."""
    return max(5, ceil(_amount("places", places) * 5 / 100))


def overlay_pull_offs(area_m2: Quantity, storeys: Quantity = 1) -> Sampling:
    """ECC 8.3.8, in one lot."""
    groups = max(ceil(_amount("area_m2", area_m2, "m²") / 100), int(_amount("storeys", storeys)))
    return Sampling(1, groups, 3 * groups)


BOOK = rules(
    said(JGJ_325.clause("6.1.1"), "Rope: 10 specimens per 5000 m", "钢丝绳：每 5000 m 取 10 根试样"),
    said(JGJ_325.clause("6.1.3"), "Anchor heads: 5 static tests per 1000 ropes", "锚头：每 1000 根取 5 根做静拉力试验"),
    said(JGJ_325.clause("6.1.3"), "Dynamometer: calibrated every 2000 ropes", "拉力计：每 2000 根标定一次"),
    said(
        JGJ_325.clause("6.1.4"),
        "Mortar over ropes: a flexural and a compressive group per 200 m², taken as 3 specimens each",
        "防护砂浆：每 200 m² 留抗折、抗压试件各一组，每组按 3 个计",
    ),
    said(DB32_ECC.clause("7.2.2"), "ECC dry mix: 3 groups of 3 per 100 t", "ECC 干混料：每 100 t 取 3 组，每组 3 个"),
    said(
        DB32_ECC.clause("8.3.2"),
        "Overlay: a lot per 1000 m² outdoors or 50 rooms indoors; 30 m² of a hall or corridor counts as a room",
        "面层：室外每 1000 m²、室内每 50 间为一个检验批；大房间和走廊每 30 m² 折为一间",
    ),
    said(
        DB32_ECC.clause("8.3.7"),
        "Thickness, cover and flatness: 5% of a lot's places, and at least 5",
        "厚度、保护层和平整度：每批抽 5%，至少 5 处",
    ),
    said(
        DB32_ECC.clause("8.3.8"),
        "Pull-off: 3 points per 100 m², and at least one such group per storey",
        "正拉粘结：每 100 m² 一组 3 点，每层至少一组",
    ),
)
