"""The strengthening methods and their checklists, read from the text files beside this one."""

from importlib.resources import files

from qa.checks.fields import Answer, Field, Number, Option
from qa.checks.limits.parsing import Section, read_limits, split_lines
from qa.checks.standards import DB32_ECC, GB_50702, JGJ_116, JGJ_325
from qa.checks.text import Text

_STANDARDS = {"jgj325": JGJ_325, "db32_ecc": DB32_ECC, "gb50702": GB_50702, "jgj116": JGJ_116}
# An item's name ends in its unit. With none of these it is a question.
_UNITS = {"mm": "mm", "m": "m", "mm2": "mm²", "pct": "%", "mpa": "MPa", "c": "℃", "kw": "kW"}
_UNITS |= {"min": "min", "h": "h", "days": "d", "count": "", "ratio": "", "level": "", "rpm": ""}


def _read(name: str) -> str:
    return (files(__name__) / f"{name}.txt").read_text(encoding="utf-8")


def _item(name: str, en: str, zh: str, plausible: str = "") -> Field:
    suffix = name.rpartition("_")[2]
    if suffix not in _UNITS:
        return Answer(name, Text(en, zh))
    low, high = plausible.split(" to ")
    return Number(name, Text(en, zh), _UNITS[suffix], low, high, whole=suffix in ("count", "level"))


ITEMS = tuple(_item(*cells) for cells in split_lines(_read("items")))
METHODS = tuple(
    Option(name, Text(en, zh), family=_STANDARDS[standard].code)
    for name, standard, en, zh in split_lines(_read("methods"))
)
DETAILING: list[Section] = [
    section for name, standard in _STANDARDS.items() for section in read_limits(standard, _read(name))
]


def methods_with(item: str) -> dict[str, dict[str, object]]:
    """The methods whose checklist has a limit on this item, as a check's `methods`."""
    return {
        method: {}
        for section in DETAILING
        if any(cell and cell.item == item for row in section.rows for cell in row.cells)
        for method in section.when[0].band.options
    }
