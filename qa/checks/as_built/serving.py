"""Which capacity checks serve which method, and which of their parameters a member's assumptions settle."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from qa.checks import get_check
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Values
from qa.checks.jgj325 import ropes
from qa.statistics.rounding import plain

STOREY_INDEX, SEGMENT_NAME = "storey-index", "wall"
_COMPRESSED, _OLD_WALL = ("layer-axial", "layer-eccentric"), ("masonry-strength", "repointing")
_BY_METHOD = {
    "ecc-overlay": ("ecc-shear", "ecc-flexure", *_COMPRESSED, *_OLD_WALL),
    "mesh-mortar": ("mesh-mortar-shear", *_COMPRESSED, *_OLD_WALL),
    "concrete-layer": ("concrete-layer-shear", *_COMPRESSED, *_OLD_WALL),
    "seismic-mortar-layer": ("mesh-mortar-shear", *_OLD_WALL),
    "concrete-panel": ("concrete-layer-shear", *_OLD_WALL),
    "frp": ("frp-shear", "residual-capacity", *_OLD_WALL),
    "rope-mesh": ("rope-mesh-shear", "residual-capacity", *_OLD_WALL),
    "steel-frame": ("steel-frame",),
    "prestressed-strut": ("prestressed-strut",),
    "counterfort": ("counterfort",),
    "prestressed-rope": ("rope-flexure", "rope-shear", "rope-prestress", "rope-serviceability"),
    "rope-wrap": ("rope-column",),
    "steel-jacket": ("steel-jacket",),
    "bonded-plate": ("residual-capacity",),
    "concrete-pilaster": ("pilaster-shear",),
    "corbel-jacket": ("corbel-tie",),
    **dict.fromkeys(("pier-mortar", "pier-concrete"), ("composite-column",)),
}
_LAYER_KINDS = {"ecc-overlay": "ecc", "mesh-mortar": "mortar", "concrete-layer": "concrete"}
_PURPOSES = {
    **dict.fromkeys(("ecc-shear", "mesh-mortar-shear", "concrete-layer-shear", "rope-shear", STOREY_INDEX), "shear"),
    **dict.fromkeys(_COMPRESSED, "compression"),
    **dict.fromkeys(("ecc-flexure", "rope-flexure"), "flexure"),
}
Stated = Callable[[Values], object]


def faces(design: Values) -> int:
    return 2 if design.get("two_sided") else 1


def _as(assumption: str) -> Stated:
    return lambda design: design.get(assumption)


def _one_rope_mm2(design: Values) -> Fraction | None:
    with suppress(InputError):  # not stated yet
        return ropes.rope_area_mm2({"diameter_mm": design["rope_diameter_mm"], "area_mm2": design["rope_area_mm2"]})
    return None


def _all_ropes_mm2(design: Values) -> Fraction | None:
    return Fraction((_one_rope_mm2(design) or 0) * (design["rope_count"] or 0)) or None


# So that what is calculated is what the inspections are held to. By parameter, or by check and parameter.
_STATED: dict[str | tuple[str, str], Stated] = {
    "thickness_mm": lambda design: design.get("layer_mm") and design["layer_mm"] * faces(design),
    "layer_mm": _as("layer_mm"),
    "unit_mpa": _as("original_unit_mpa"),
    "mortar_mpa": _as("original_mortar_mpa"),
    "intensity": _as("intensity"),
    "important": lambda design: design.get("important") or None,
    "grade_mpa": _as("rope_grade_mpa"),
    "control_stress_mpa": _as("control_stress_mpa"),
    ("ecc-flexure", "sides"): faces,
    ("frp-shear", "product"): _as("frp_product"),
    ("rope-prestress", "steel"): _as("rope_steel"),
    ("rope-flexure", "rope_area_mm2"): _all_ropes_mm2,
    ("rope-serviceability", "rope_area_mm2"): _all_ropes_mm2,
    ("rope-column", "rope_area_mm2"): _one_rope_mm2,
}
NEEDED = {
    **dict.fromkeys(
        ("ecc-shear", "ecc-flexure", "mesh-mortar-shear", "concrete-layer-shear", *_COMPRESSED), "layer_mm"
    ),
    "frp-shear": "frp_product",
    "rope-serviceability": "control_stress_mpa",
}
"""By check: the assumption without which a measurement could not be set against it."""
_SUGGESTED = {"mortar_grade": "mortar_grade_mpa", "concrete_grade": "concrete_grade_mpa", "masonry": "masonry"}


def kinds_for(method: str) -> tuple[str, ...]:
    return _BY_METHOD.get(method, ())


def checks_for(method: str) -> list[Check]:
    return [get_check(kind) for kind in kinds_for(method)]


def meets_purpose(kind: str, design: Values) -> bool:
    """A wall strengthened for compression is not shown adequate by its shear capacity."""
    purpose = design.get("purpose") or design.get("rope_use")
    return purpose is None or _PURPOSES.get(kind, purpose) == purpose


def is_tested(param: str) -> bool:
    """Such a parameter comes from an inspection, and is never typed."""
    return param.startswith("tested_")


def stated_by_design(check: Check, method: str, design: Values) -> dict[str, object]:
    """The parameters that the member's method and assumptions settle, as they would be typed."""
    stated: dict[str, object] = {"layer": _LAYER_KINDS[method]} if check.leading == "layer" else {}
    for param in check.params_for(stated):
        settle = _STATED.get((check.kind, param.name)) or _STATED.get(param.name)
        if settle and (value := settle(design)) is not None:
            stated[param.name] = _typed(value)
    return stated


def beyond_design(segment: Values, design: Values) -> dict[str, object]:
    """Where a storey's segment claims more layer than its member's design has: what the design has."""
    if not design.get("layer_mm"):
        return {}
    most = {"layer_mm": design["layer_mm"], "sides": faces(design)}
    return {name: _typed(each) for name, each in most.items() if (segment[name] or 0) > each}


def suggested_by_design(check: Check, design: Values) -> dict[str, object]:
    """What a new calculation's form starts with."""
    return {each.name: _typed(design.get(_SUGGESTED[each.name])) for each in check.params if each.name in _SUGGESTED}


def _typed(value: object) -> object:
    return plain(value) if isinstance(value, Fraction) else value
