"""Where a calculation counts on more than its member's design has. Inspections hold the work only to the design."""

from collections.abc import Iterator
from fractions import Fraction

from qa.checks.capacity import materials, segments
from qa.checks.capacity.sheet import edges, interpolate
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Values
from qa.checks.subjects import METHODS
from qa.checks.text import Text
from qa.statistics.rounding import plain

Found = Iterator[tuple[str, Text]]
"""A parameter or column, and what the design has instead."""

_SEGMENT_METHODS = {
    **{each: each for each in segments.BY_METHOD},
    **dict.fromkeys(("mesh-mortar", "seismic-mortar-layer"), "mortar-layer"),
    "concrete-layer": "concrete-panel",
}
_METHOD_LABELS = {each.value: each.label for each in METHODS}
_NO_BARS = Text("no steel mesh", "面层不配钢筋网")


def disagreement(check: Check, values: Values, method: str, design: Values) -> InputError | None:
    """The first. `values` are a member's parameters, or the columns of the segment that stands for it."""
    fields = {each.name: each for each in (*check.params, *check.columns)}
    own = _of_segment(values, method, design) if check.measurements else _of_member(check, values, design)
    for name, stated in (*own, *_bars(values, design)):
        problem = Text("the member's design assumptions have {stated}", "与构件的设计假定（{stated}）不符")
        return fields[name].refuse(problem, stated=stated)
    return None


def _of_member(check: Check, values: Values, design: Values) -> Found:
    masonry = design.get("masonry")
    for param in (each for each in check.params if isinstance(each, Choice) and each.name == "masonry"):
        if masonry in [each.value for each in param.options] and (values["masonry"] or "brick") != masonry:
            yield param.name, param.show(masonry)
    if values.get("condition") in ("sound", "fair") and design.get("cracked"):
        yield "condition", Text("cracked or aged masonry", "原砌体已开裂或老化")
    yield from _faces(values, design)
    yield from _new_material(values, design)
    yield from _old_concrete(values, design)


def _faces(values: Values, design: Values) -> Found:
    """The check of eccentric load takes a layer on the far face too, unless a token one is stated."""
    if "far_layer_mm" not in values or not (layer_mm := design.get("layer_mm")):
        return
    if not design.get("two_sided") and design.get("member") != "column" and values["far_layer_mm"] != 1:
        yield "far_layer_mm", Text("a layer on one face, for which 1 mm stands here", "单面加固，此处应填 1 mm")
    for name in ("far_layer_mm", "side_layer_mm"):
        if (values.get(name) or 0) > layer_mm:
            yield name, Text.of(f"{plain(layer_mm)} mm")


def _new_material(values: Values, design: Values) -> Found:
    for strength, table in (
        (materials.CONCRETE, materials.CONCRETE_MPA),
        (materials.CONCRETE_TENSILE, materials.CONCRETE_TENSILE_MPA),
        (materials.MORTAR, materials.MORTAR_MPA[values.get("application") or "sprayed"]),
    ):
        grade = strength.grade
        if grade.name in values and (most := design.get(f"{grade.name}_mpa")):
            stated = Text.of(grade.prefix + plain(most))
            if values[grade.name]:
                yield from [(grade.name, stated)] * (grade.number(values[grade.name]) > most)
            elif _exceeds(values.get(strength.stated.name), table, most):
                yield strength.stated.name, stated


def _old_concrete(values: Values, design: Values) -> Found:
    """Against earthquakes, a column of stronger concrete needs more rope, so that errs on the safe side."""
    if (most := design.get("original_concrete_mpa")) and values.get("purpose") != "seismic":
        if (values.get("concrete_grade_mpa") or 0) > most:
            yield "concrete_grade_mpa", Text.of(f"C{plain(most)}")
        if _exceeds(values.get("concrete_mpa"), materials.CONCRETE_MPA, most):
            yield "concrete_mpa", Text.of(f"C{plain(most)}")


def _exceeds(design_mpa: Fraction | None, by_grade: dict[str, str], grade_mpa: Fraction) -> bool:
    lowest, highest = edges(by_grade)
    return (design_mpa or 0) > (interpolate(by_grade, min(max(grade_mpa, lowest), highest)) or 0)


def _bars(values: Values, design: Values) -> Found:
    if _is_plain(design):
        names = ("bar_area_mm2", "steel_area_mm2", "compression_steel_mm2")
        yield from ((name, _NO_BARS) for name in names if values.get(name))


def _is_plain(design: Values) -> bool:
    """Only these two boxes leave a layer's mesh open to choice."""
    return bool(design.get("layer_mm")) and any(
        name in design and not design[name] for name in ("layer_reinforced", "steel_mesh")
    )


def _of_segment(values: Values, method: str, design: Values) -> Found:
    if values["method"] != _SEGMENT_METHODS.get(method):
        yield "method", _METHOD_LABELS[method]
    if values["method"] == "mortar-layer" and _is_plain(design) and (values["layer_mm"] or 0) > 20:
        yield (
            "layer_mm",
            _NO_BARS + Text(", which the factors presume above 20 mm", "，而 20 mm 以上的增强系数以配网为前提"),
        )
    takes_rowlock = segments.ROWLOCK.name in [each.name for each in segments.OWN_COLUMNS[values["method"]]]
    if takes_rowlock and design.get("masonry") and bool(values["rowlock"]) != (design["masonry"] == "rowlock"):
        yield "rowlock", Text("a solid wall", "实砌墙") if values["rowlock"] else segments.ROWLOCK.label
    old_mpa, is_old = design.get("original_mortar_mpa"), values["method"] != "added-masonry-wall"
    if is_old and old_mpa is not None and values["mortar_grade"]:
        # A higher grade flatters the original index, and a lower one the gain. Between two grades, either serves.
        low, high = sorted((segments.GRADE.number(values["mortar_grade"]), old_mpa))
        grades = [segments.GRADE.number(each.value) for each in segments.GRADE.options]
        if sum(low <= each <= high for each in grades) > 1:
            yield "mortar_grade", Text.of(f"M{plain(old_mpa)}")
