"""Which measurement replaces which parameter, in each capacity check."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from qa.checks.as_built import measures
from qa.checks.as_built.comparing import Link
from qa.checks.as_built.measures import Measure
from qa.checks.as_built.serving import SEGMENT_NAME, STOREY_INDEX, faces
from qa.checks.capacity import bonded_shear, materials, segments
from qa.checks.capacity.sheet import edges, interpolate
from qa.checks.fields import Values

Assumed = Callable[[Values, Values], Fraction | None]
_THINNEST_WALL_MM = 120
_MESH_ROPE_GRADES = {name: Fraction(1560 if "1x19" in name else name[-4:]) for name in bonded_shear.ROPE_MPA}


def _own(name: str) -> Assumed:
    return lambda values, design: values[name] and Fraction(values[name])


def _designed(name: str) -> Assumed:
    return lambda values, design: design.get(name)


def _whole(values: Values, design: Values) -> Fraction:
    return Fraction(100)


def _put(measure: Measure, param: str, assumed: Assumed | None = None) -> Link:
    return Link(measure, (param,), assumed or _own(param), lambda values, designed, built: {param: built})


def _scaled(measure: Measure, assumed: Assumed, *params: str, power: int = 1) -> Link:
    """For parameters that fall with the measure, or by less."""

    def replaced(values: Values, designed: Fraction, built: Fraction) -> Values:
        return {name: values[name] * (built / designed) ** power for name in params if values.get(name)}

    return Link(measure, params, assumed, replaced)


def _graded(measure: Measure, strength: materials.Strength, table: Mapping[str, str], layer: str = "") -> Link:
    """As designed, it is the grade, or the strength at which the table gives the stated design value."""
    by_design_value = {value: grade for grade, value in table.items()}
    lowest, highest = edges(by_design_value)

    def assumed(values: Values, design: Values) -> Fraction | None:
        named, stated = values.get(strength.grade.name), values.get(strength.stated.name)
        if values.get("layer", layer) != layer:
            return None
        if named:
            return strength.grade.number(named)
        return interpolate(by_design_value, min(max(stated, lowest), highest)) if stated else None

    return _put(measure, strength.tested.name, assumed)


def _thinner_jacket(values: Values, designed: Fraction, built: Fraction) -> Values:
    """The area falls as a closed jacket's does, which is the most. A thinner section is also more slender."""
    share, wall_mm = built / designed, values["wall_mm"] or _THINNEST_WALL_MM
    slimming = (wall_mm + 2 * designed) / (wall_mm + 2 * built)
    changed = {"layer_area_mm2": values["layer_area_mm2"] * share - 4 * designed**2 * share * (1 - share)}
    if values["slenderness"]:
        changed["slenderness"] = values["slenderness"] * slimming
    if values["stability"]:  # which has the form 1 / (1 + α·β²)
        changed["stability"] = 1 / (1 + (1 / values["stability"] - 1) * slimming**2)
    return changed


def _thinner_section(values: Values, designed: Fraction, built: Fraction) -> Values:
    far_mm = values["far_layer_mm"] or designed
    slimming = (values["wall_mm"] + designed + far_mm) / (values["wall_mm"] + built + min(far_mm, built))
    layers = {name: min(values[name], built) for name in ("layer_mm", "far_layer_mm", "side_layer_mm") if values[name]}
    return layers | {"slenderness": values["slenderness"] * slimming}


def _weaker_fibre(values: Values, designed: Fraction, built: Fraction) -> Values:
    tabled_mpa = bonded_shear.FIBRE_MPA.get(values["product"], (None, None))[not values["important"]]
    if tabled_mpa is None:
        return {}
    return {"fibre_design_mpa": min(values["fibre_design_mpa"] or tabled_mpa, tabled_mpa * built / designed)}


def _mesh_rope_grade(values: Values, design: Values) -> Fraction | None:
    """With only a design value, the table's highest ratio of a grade to it is taken."""
    most = max(grade / bonded_shear.ROPE_MPA[name] for name, grade in _MESH_ROPE_GRADES.items())
    return _MESH_ROPE_GRADES.get(values["rope"]) or (values["rope_design_mpa"] and values["rope_design_mpa"] * most)


def _weaker_mesh_rope(values: Values, designed: Fraction, built: Fraction) -> Values:
    design_mpa = bonded_shear.ROPE_MPA.get(values["rope"]) or values["rope_design_mpa"]
    return {"rope_design_mpa": min(values["rope_design_mpa"] or design_mpa, design_mpa * built / designed)}


def _weaker_brickwork(values: Values, designed: Fraction, built: Fraction) -> Values:
    """Brickwork's strength goes with 1 + 0.07·f2, and with 0.6 + 0.4·f2 as well under 1 MPa."""
    before, after = ((1 + f2 * 7 / 100) * min(Fraction(1), (3 + 2 * f2) / 5) for f2 in (designed, built))
    return {"new_masonry_mpa": values["new_masonry_mpa"] * after / before}


def _angles(param: str, count: int) -> Link:
    """It answers for nothing, since a smaller angle also buckles sooner, and that factor is an input."""
    return replace(_scaled(measures.ANGLE, lambda values, _: values[param] / count, param), answers=False)


def _presumed(measure: Measure, column: str, grade_mpa: int) -> Link:
    """A segment's factor is tabled for one grade, in the methods that have this material."""

    def assumed(values: Values, design: Values) -> Fraction | None:
        has_it = any(each.name == column for each in segments.OWN_COLUMNS.get(values["method"], ()))
        return Fraction(grade_mpa) if has_it else None

    return _put(measure, column, assumed)


def _premise(measure: Measure, assumed: Assumed, param: str = SEGMENT_NAME) -> Link:
    return Link(measure, (param,), assumed, lambda values, designed, built: {}, answers=False, is_premise=True)


def _old_masonry_premises(param: str) -> tuple[Link, ...]:
    """For a check that takes the old member's capacity whole, with no strength to lower."""
    return tuple(_premise(measure, _designed(name), param) for name, measure in measures.SUBSTRATE.items())


def _old_mortar_mpa(values: Values, design: Values) -> Fraction | None:
    is_old = values["mortar_grade"] and values["method"] != "added-masonry-wall"
    return segments.GRADE.number(values["mortar_grade"]) if is_old else design.get("original_mortar_mpa")


def _with_mesh(size_mm: int) -> Assumed:
    """Above 20 mm, the factors of a mortar layer rest on 6 mm bars at 300 mm."""
    return lambda values, _: (
        Fraction(size_mm)
        if values["method"] == "mortar-layer" and values["layer_mm"] and values["layer_mm"] > 20
        else None
    )


_LAYER = _designed("layer_mm")
_BOTH_FACES = _scaled(measures.THICKNESS, _LAYER, "thickness_mm")
_ECC_TENSILE = _graded(measures.ECC_TENSILE, materials.ECC_TENSILE, materials.ECC_TENSILE_MPA, "ecc")
_ECC_CUBE = _graded(measures.ECC_CUBE, materials.ECC_COMPRESSIVE, materials.ECC_COMPRESSIVE_MPA, "ecc")
_MORTAR = _graded(measures.MORTAR, materials.MORTAR, materials.MORTAR_MPA["hand"], "mortar")
_CONCRETE = _graded(measures.CONCRETE, materials.CONCRETE, materials.CONCRETE_MPA, "concrete")
_MESH = (
    _put(measures.BAR_SPACING, "bar_spacing_mm"),
    _scaled(
        measures.BAR_AREA,
        lambda values, design: (values["bar_area_mm2"] or 0) / Fraction(values.get("sides") or faces(design)),
        "bar_area_mm2",
    ),
)
_SUBSTRATE = (_put(measures.OLD_UNIT, "unit_mpa"), _put(measures.OLD_MORTAR, "mortar_mpa"))
# A wall's own capacity is its shear strength and a share of its load, so it falls by no more than that strength does.
_IN_SHEAR = (_scaled(measures.MASONRY_SHEAR, _whole, "masonry_capacity_kn"), *_SUBSTRATE)
_IN_COMPRESSION = (
    _scaled(
        measures.MASONRY_COMPRESSIVE, _own("masonry_mpa"), "masonry_mpa", "masonry_capacity_kn", "masonry_eccentric_kn"
    ),
    *_SUBSTRATE,
)
_ROPE = _put(measures.ROPE, "tested_rope_mpa", _own("grade_mpa"))
_ROPE_AREA = _scaled(measures.ROPE_DIAMETER, _designed("rope_diameter_mm"), "rope_area_mm2", power=2)
_OLD_CONCRETE = _scaled(
    measures.OLD_CONCRETE,
    # Against earthquakes a column's confinement is set against its concrete, so weaker concrete would seem to help.
    lambda values, design: None if values.get("purpose") == "seismic" else design.get("original_concrete_mpa"),
    *("concrete_mpa", "concrete_standard_mpa", "concrete_grade_mpa"),
)
_ROPES = (_ROPE, _ROPE_AREA, _put(measures.ROPE_SPACING, "rope_spacing_mm"), _OLD_CONCRETE)

LINKS: dict[str, tuple[Link, ...]] = {
    "ecc-shear": (_BOTH_FACES, _ECC_TENSILE, *_MESH, *_IN_SHEAR),
    "mesh-mortar-shear": (_BOTH_FACES, _MORTAR, *_MESH, *_IN_SHEAR),
    "concrete-layer-shear": (
        _BOTH_FACES,
        _graded(measures.CONCRETE, materials.CONCRETE_TENSILE, materials.CONCRETE_TENSILE_MPA),
        *_MESH,
        *_IN_SHEAR,
    ),
    "layer-axial": (
        Link(measures.THICKNESS, ("layer_area_mm2", "slenderness", "stability"), _LAYER, _thinner_jacket),
        *(_CONCRETE, _MORTAR, _ECC_CUBE, *_IN_COMPRESSION),
    ),
    "layer-eccentric": (
        Link(
            measures.THICKNESS, ("layer_mm", "far_layer_mm", "side_layer_mm", "slenderness"), _LAYER, _thinner_section
        ),
        *(_CONCRETE, _MORTAR, _ECC_CUBE, _ECC_TENSILE, *_IN_COMPRESSION),
    ),
    "ecc-flexure": (_put(measures.THICKNESS, "layer_mm"), _ECC_TENSILE, _ECC_CUBE, *_IN_COMPRESSION),
    # GB 50702 gives these two a design strength only at their grade, so a batch below it is estimated, not cleared.
    "frp-shear": (Link(measures.FIBRE, ("fibre_design_mpa",), _whole, _weaker_fibre, answers=False), *_IN_SHEAR),
    "rope-mesh-shear": (
        Link(measures.MESH_ROPE, ("rope_design_mpa",), _mesh_rope_grade, _weaker_mesh_rope, answers=False),
        Link(
            measures.ROPE_SPACING,
            ("rope_count",),
            lambda values, design: faces(design) * values["height_mm"] / values["rope_count"],
            lambda values, designed, built: {"rope_count": values["rope_count"] * designed // built},
        ),
        *_IN_SHEAR,
    ),
    "counterfort": (
        Link(measures.MORTAR, ("new_masonry_mpa",), _designed("mortar_grade_mpa"), _weaker_brickwork),
        *_IN_COMPRESSION,
    ),
    "steel-frame": (_angles("steel_area_mm2", 4), *_old_masonry_premises("masonry_capacity_kn")),
    "residual-capacity": _old_masonry_premises("effect"),
    **dict.fromkeys(("composite-column", "pilaster-shear"), _old_masonry_premises("column_capacity_kn")),
    "prestressed-strut": (
        _angles("steel_area_mm2", 4),
        *_IN_COMPRESSION,
    ),
    "steel-jacket": (
        _angles("angle_area_mm2", 2),
        _put(measures.BATTEN_SPACING, "batten_spacing_mm"),
        _scaled(measures.BATTEN, lambda values, design: values["batten_area_mm2"] / 2, "batten_area_mm2"),
    ),
    # Enough prestress says nothing of the strength that a weaker rope leaves.
    "rope-prestress": (_put(measures.PRESTRESS, "control_stress_mpa"), replace(_ROPE, answers=False)),
    "rope-serviceability": (
        Link(
            measures.PRESTRESS,
            ("effective_stress_mpa",),
            _designed("control_stress_mpa"),
            lambda values, designed, built: {"effective_stress_mpa": values["effective_stress_mpa"] - designed + built},
            beside="rope-prestress",  # which holds the stress above 0.4 of the grade
        ),
        replace(_ROPE_AREA, answers=False),
    ),
    # A weaker rope may also be tensioned beyond the share of its strength that is allowed.
    **dict.fromkeys(("rope-flexure", "rope-shear"), (replace(_ROPE, beside="rope-prestress"), *_ROPES[1:])),
    "rope-column": _ROPES,
    **dict.fromkeys(("masonry-strength", "repointing"), _SUBSTRATE),
    STOREY_INDEX: (
        _put(measures.THICKNESS, "layer_mm"),
        _ECC_TENSILE,
        _presumed(measures.MORTAR, "tested_mortar_mpa", 10),
        _presumed(measures.CONCRETE, "tested_concrete_mpa", 20),
        # Weaker old walls raise a layer's gain, but lower the original index, which is an input.
        _premise(measures.OLD_MORTAR, _old_mortar_mpa),
        _premise(measures.MASONRY_SHEAR, _whole),
        _premise(measures.BAR_SPACING, _with_mesh(300)),
        _premise(measures.BAR_DIAMETER, _with_mesh(6)),
        *_MESH,
    ),
}
"""A link is passed over where the check lacks its first parameter, or the design leaves it out."""
