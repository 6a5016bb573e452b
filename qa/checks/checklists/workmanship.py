"""The surface before a layer goes on, and the conditions while it does."""

from qa.checks.book import Entry, said
from qa.checks.checklists import ITEMS
from qa.checks.checklists.design import PARAMS, layer_system
from qa.checks.conditions import LOCATION
from qa.checks.declaration import Check
from qa.checks.limits import LimitTable, read_limits
from qa.checks.standards import DB32_ECC, JGJ_116, JGJ_325, Standard
from qa.checks.text import Text

HEADER = "clause | item | limit | when | due\n"
SURFACE = {
    DB32_ECC: """
        @ system=ecc
        6.6.2 | joints_raked           | yes
        6.6.2 | bed_raking_spacing_mm  | ≤ 200
        6.6.2 | head_raking_spacing_mm | ≤ 600
        6.6.2 | raking_depth_mm        | ≥ 15
        6.6.2 | has_pockets            | should yes     | not has_dowels
        6.6.2 | pocket_side_mm         | should ≥ 50    | has_pockets
        6.6.2 | pocket_depth_mm        | should ≥ 40    | has_pockets
        6.6.2 | pocket_spacing_mm      | ≤ 600          | has_pockets
        6.6.2 | tie_mm                 | should 6 to 8  | has_dowels
        6.6.2 | tie_spacing_mm         | should ≤ 600   | has_dowels
        6.6.2 | ties_in_solid          | yes            | has_dowels
        6.6.2 | tie_depth_mm           | ≥ 15 tie_mm    | has_dowels
        6.6.2 | cover_mm               | ≥ 10           | has_dowels
        6.6.2 | tie_edge_mm            | should ≤ 100   | has_dowels
        7.2.4 | hole_mm                | should 1.5 tie_mm to 2 tie_mm | has_dowels
        8.2.1 | damage_repaired        | yes
        8.2.1 | surface_clean          | yes
        8.2.2 | wetted_as_designed     | yes
    """,
    JGJ_325: """
        @ system=rope-mortar
        5.2.1 | sound_aggregate_exposed | yes
        5.2.1 | roughness_mm            | ≥ 5
        5.2.2 | corners_rounded         | yes | use=shear
        5.2.3 | surface_clean           | yes
        5.2.3 | primed                  | yes
        5.1.5 | bond_face_dry           | yes
    """,
    JGJ_116: """
        @ system=seismic-mortar
        5.3.1.4 | damage_repaired | yes
        5.3.1.4 | surface_clean   | yes
        5.3.1.4 | through_hole_mm | should ≥ tie_mm + 2           | ties_through_wall
        5.3.1.4 | hole_mm         | should 2 tie_mm to 2.5 tie_mm | has_dowels
        5.3.1.4 | hole_depth_mm   | should 100 to 120             | has_dowels
        5.3.1.4 | holes_filled    | yes                           | has_dowels
        5.3.1.4 | primed          | yes
    """,
}
CONDITIONS = {
    DB32_ECC: """
        @ system=ecc
        7.1.1 | air_temperature_c    | should ≥ 5
        7.1.1 | kept_warm            | yes          | air_temperature_c < 5
        7.1.2 | raining              | should no    | outdoors
        7.1.2 | sheltered            | yes          | outdoors, raining
        7.1.3 | wind_level           | ≤ 5          | outdoors
        7.2.3 | mixer_rpm            | should ≥ 45
        7.2.3 | mix_even             | yes
        7.2.4 | lift_mm              | should ≤ 15
        7.2.4 | lift_interval_h      | ≤ 2          | several_lifts
        7.2.4 | compressor_kw        | should ≥ 7.5 | machine_sprayed
        7.2.4 | used_before_set      | yes
        7.2.4 | protected_while_soft | yes
        7.2.4 | curing_days          | ≥ 7
    """,
    JGJ_325: """
        @ system=rope-mortar
        5.1.2 | live_load_removed    | yes
        5.1.3 | kept_warm            | yes          | air_temperature_c < 5
        5.1.5 | adhesive_used_in_min | should ≤ 30
        3.3.6 | mortar_used_in_min   | should ≤ 30
        5.3.1 | welded_before_fixing | yes          | has_anchor_plates
        5.3.3 | plates_fully_glued   | yes          | has_anchor_plates
        5.3.4 | cured_before_tension | yes
        5.5.1 | lift_mm              | ≤ 25
        5.5.1 | lift_after_first_set | yes
        5.5.3 | curing_start_min     | 30 to 240
        5.5.3 | protected_while_soft | yes
    """,
    JGJ_116: """
        @ system=seismic-mortar
        5.3.1.4 | lift_mm     | ≤ 15
        5.3.1.4 | cured_moist | yes
        5.3.1.4 | kept_warm   | yes | air_temperature_c < 5
    """,
}
SYSTEM = layer_system("ecc", "rope-mortar", "seismic-mortar")
_METHODS: dict[str, dict[str, object]] = {
    **{method: {"system": "ecc"} for method in ("ecc-overlay", "ecc-strip")},
    "prestressed-rope": {"system": "rope-mortar"},
    "rope-wrap": {"system": "rope-mortar", "use": "shear"},  # a column's corners are rounded, as a beam's for shear
    **{method: {"system": "seismic-mortar"} for method in ("seismic-mortar-layer", "pier-mortar", "chimney-mortar")},
}


def _checklist(kind: str, title: Text, summary: Text, limits: dict[Standard, str], book: Entry) -> Check:
    sections = [section for standard, text in limits.items() for section in read_limits(standard, HEADER + text)]
    table = LimitTable(sections, (SYSTEM, *PARAMS), ITEMS, tightened_as=kind.partition("-")[0])
    return Check(
        kind=kind,
        title=title,
        summary=summary,
        clauses=table.clauses,
        params=table.params,
        measurements=(LOCATION, *table.columns),
        judge=table.judge,
        narrow=table.narrow,
        leading=SYSTEM.name,
        methods={
            method: {name: value for name, value in fixed.items() if name in table.fields}
            for method, fixed in _METHODS.items()
        },
        book=Entry(table.book, book.readings, book.not_covered),
    )


SURFACE_PREPARATION = _checklist(
    "surface-preparation",
    Text("Surface preparation", "基面处理"),
    Text("Raking, roughening, dowels and cleaning.", "抠缝、凿毛、锚筋和清理。"),
    SURFACE,
    Entry(
        readings=(
            said(
                DB32_ECC.clause("8.2.1"),
                "It makes the raking of 6.6.2 strict, so those three “shoulds” decide the verdict",
                "本条要求严格按 6.6.2 抠缝，故其三项“宜”按“应”评定",
            ),
        ),
        not_covered=(
            said(DB32_ECC.clause("8.3.4"), "Concrete faces, which GB 50550 governs", "原混凝土界面（另见 GB 50550）"),
        ),
    ),
)
SITE_CONDITIONS = _checklist(
    "site-conditions",
    Text("Site conditions and curing", "施工条件与养护"),
    Text("Temperature, pot life, lifts and curing.", "温度、拌合物使用时间、分层厚度和养护。"),
    CONDITIONS,
    Entry(
        readings=(
            said(
                DB32_ECC.clause("7.1.1"),
                "Winter, when frost protection is due, is taken as below 5℃",
                "需采取防冻措施的“冬季”按气温低于 5℃ 理解",
            ),
        ),
        not_covered=(
            said(DB32_ECC.clause("7.1.6"), "Site safety and management, to 7.2.1", "施工安全与管理（至 7.2.1）"),
            said(
                JGJ_325.clause("5.1.1"),
                "The contractor's licence, and the order of work in 5.4",
                "施工资质及 5.4 节的操作顺序",
            ),
        ),
    ),
)
