"""The demo's readings. All are invented."""

from collections.abc import Mapping, Sequence

from qa.checks.declaration import Typed


def _answers(yes: str = "", no: str = "") -> dict[str, object]:
    return dict.fromkeys(yes.split(), "yes") | dict.fromkeys(no.split(), "no")


def points(column: str, values: str) -> list[Typed]:
    return [{"location": f"测点 {number}", column: each} for number, each in enumerate(values.split(), start=1)]


def pull_offs(loads_n: Mapping[str, Sequence[int]]) -> list[Typed]:
    return [
        {"group": group, "specimen": number, "load_n": load_n, "failure": "substrate"}
        for group, loads in loads_n.items()
        for number, load_n in enumerate(loads, start=1)
    ]


def rope_tests(broken_at_head: Sequence[int]) -> list[Typed]:
    return [
        {
            "specimen": f"S{number:02}",
            "breaking_load_n": load_n,
            "modulus_mpa": 146_000 + number % 4 * 900,
            "elongation_pct": f"2.{3 + number % 3}",
            "break_distance_mm": 22 if number in broken_at_head else 110 + number * 7,
        }
        for number, load_n in enumerate((9510, 9640, 9420, 9570, 9690, 9460, 9130, 9530, 9610, 9450), start=1)
    ]


def ecc_tests(cube_mpa: float) -> list[Typed]:
    return [
        {
            "group": f"E{index // 3 + 1}",
            "specimen": index % 3 + 1,
            "cube_mpa": f"{cube_mpa + (index * 7 % 9 - 4) * 0.3:.1f}",
            "tensile_mpa": f"{cube_mpa / 10 + index * 7 % 5 / 10:.1f}",
            "elongation_pct": f"{3.9 + index * 5 % 7 / 10:.1f}",
        }
        for index in range(9)
    ]


def tensioning() -> list[Typed]:
    pulls = [(4860, "38.4"), (4815, "38.2"), (4805, "38.1"), (4850, "38.5")]
    pulls += [(4822, "38.3"), (4871, "38.6"), (4798, "38.0"), (4840, "38.3")]
    return [
        {"rope": rope, "side": "left" if rope <= 4 else "right", "force_n": force_n, "elongation_mm": elongation_mm}
        for rope, (force_n, elongation_mm) in zip((4, 5, 3, 6, 2, 7, 1, 8), pulls, strict=True)
    ]


MORTAR_TESTS: list[Typed] = [
    {"specimen": number, "flexural_mpa": flexural, "compressive_mpa": compressive}
    for number, (flexural, compressive) in enumerate((("12.8", "56.2"), ("13.4", "54.9"), ("12.9", "57.1")), start=1)
]
ANCHOR_HEADS: list[Typed] = [
    {"specimen": f"M{n}", "head_diameter_mm": f"9.{10 + 2 * n}", "head_length_mm": 23, "breaking_load_n": 9400 + 30 * n}
    | _answers("smooth static_sound")
    for n in range(1, 6)
]
ANCHORAGE = {
    **{
        "slot_top_mm": "4.1",
        "slot_bottom_mm": "5.2",
        "slot_edge_mm": 6,
        "slot_depth_mm": "6.5",
        "anchor_height_mm": 25,
    },
    **{"anchor_width_mm": 32, "anchor_length_mm": 200, "plate_mm": 12, "plate_width_mm": 240},
    **{"weld_mm": 7, "bolt_mm": 16, "bolt_depth_mm": 170},
    **_answers("usual_steel welds_sound bolts_in_place holes_checked adhesive_class adhesive_cured heads_gauged"),
}
BEAM_CHECKLISTS = {
    "surface-preparation": {
        "roughness_mm": 6,
        **_answers("sound_aggregate_exposed surface_clean primed bond_face_dry"),
    },
    "detailing": {
        **{"free_length_m": "5.7", "bearing_bar_mm": 12, "plate_mm": 12, "recess_depth_mm": 13, "rope_mm": 3},
        **{"first_coat_mm": 10, "layer_mm": 29, "tie_mm": 6, "tie_depth_mm": 60, "tie_spacing_mm": 450},
        **{"cross_rope_mm": 3, "cross_rope_spacing_mm": 180},
        **_answers("bars_unharmed first_coat_grade_one ties_hooked", no="ropes_curved two_layers"),
    },
    "site-conditions": {
        **{
            "air_temperature_c": 16,
            "adhesive_used_in_min": 20,
            "mortar_used_in_min": 25,
            "lift_mm": 18,
            "curing_start_min": 90,
        },
        **_answers("live_load_removed has_anchor_plates welded_before_fixing plates_fully_glued cured_before_tension"),
        **_answers("lift_after_first_set protected_while_soft"),
    },
}
WALL_CHECKLISTS = {
    "surface-preparation": {
        **{"bed_raking_spacing_mm": 190, "head_raking_spacing_mm": 500, "raking_depth_mm": 16},
        **{"pocket_side_mm": 55, "pocket_depth_mm": 42, "pocket_spacing_mm": 580},
        **_answers("joints_raked has_pockets damage_repaired surface_clean wetted_as_designed", no="has_dowels"),
    },
    "detailing": {
        **{"layer_mm": 17, "opening_return_mm": 120},
        **_answers("has_openings anchored_at_base has_concrete_frame frame_covered"),
        **_answers(no="undersized_wall slender_pier ground_storey has_floor_band lacks_tie_columns"),
    },
    "site-conditions": {
        **{"air_temperature_c": 14, "mixer_rpm": 48, "lift_mm": 10, "lift_interval_h": "1.5", "curing_days": 7},
        **_answers("mix_even several_lifts used_before_set protected_while_soft", no="outdoors machine_sprayed"),
    },
}
