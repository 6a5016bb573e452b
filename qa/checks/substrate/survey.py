"""What is known of the original member and its building."""

from dataclasses import replace

from qa.checks.checklists import design
from qa.checks.fields import Field, Flag, Number
from qa.checks.text import Text

_SHARED = {each.name: each for each in design.PARAMS}
_AS_MEASURED = Text("As measured on site", "按现场检测推定值填写")


def _flag(name: str, en: str, zh: str) -> Flag:
    return Flag(name, Text(en, zh), assumption=name, secondary=True)


def _number(name: str, label: Text, unit: str, low: str, high: str, *, whole: bool = False) -> Number:
    return Number(name, label, unit, low, high, whole=whole, assumption=name, secondary=True)


UNIT, MORTAR, CONCRETE = (
    replace(_SHARED[f"original_{name}_mpa"], name=f"{name}_mpa", hint=_AS_MEASURED)
    for name in ("unit", "mortar", "concrete")
)
INTENSITY, MASONRY, MEMBER, PURPOSE = (_SHARED[name] for name in ("intensity", "masonry", "member", "purpose"))
KEY_BUILDING = replace(_SHARED["key_building"], secondary=True)
STOREYS = _number("building_storeys", Text("Storeys of the building", "房屋层数"), "", "1", "50", whole=True)
STOREY_HEIGHT = _number("storey_height_m", Text("Storey height", "层高"), "m", "1.5", "20")
BOND = _number("unit_bond_mpa", Text("Adhesive's bond to the brick", "块体与结构胶正拉粘结强度"), "MPa", "0", "20")
UNFIRED = _flag("unfired", "The bricks are not fired", "非烧结砖")
CRACKED = _flag("cracked", "Cracked, corroded or aged", "已开裂、腐蚀或老化")
WEATHERED = _flag("weathered", "Badly weathered or powdering", "严重风化、酥碱或粉化")
HOT = _flag("hot", "In service above 60 ℃", "使用环境温度高于 60 ℃")

OF_MASONRY: tuple[Field, ...] = (
    *(UNIT, MORTAR, INTENSITY, MASONRY, MEMBER, PURPOSE),
    *(STOREYS, STOREY_HEIGHT, BOND, UNFIRED, CRACKED, WEATHERED, HOT, KEY_BUILDING),
)
OF_CONCRETE: tuple[Field, ...] = (CONCRETE,)
