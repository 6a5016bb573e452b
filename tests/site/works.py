"""Batches and lots taken through their plans, with readings that pass."""

import io
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

from PIL import Image

from qa.site import release
from qa.site.batches import log_batch
from qa.site.calibration import record_calibration
from qa.site.design import state_assumptions
from qa.site.errors import ConflictError
from qa.site.inspections.opening import open_inspection
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.instruments import add_instrument
from qa.site.lots import acceptance, forming
from qa.site.members import get_member
from qa.site.nonconformities import close_nonconformity
from qa.site.samples import record_sample
from tests.support.signing import signed
from tests.support.site import DELIVERY, ROPE


def said(yes="", no="", **values):
    return dict.fromkeys(yes.split(), "yes") | dict.fromkeys(no.split(), "no") | values


def photo(colour="grey"):
    Image.new("RGB", (8, 8), colour).save(output := io.BytesIO(), "PNG")
    return "隐蔽.png", output.getvalue()


def winners(*actions):
    """How many of these, run at once, met no conflict."""

    def wins(act):
        try:
            act()
        except ConflictError:
            return False
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return sum(pool.map(wins, actions))


ECC, ROPES = "ecc-overlay", "prestressed-rope"
DESIGNS = {
    ECC: {"layer_mm": "15", "member": "wall", "masonry": "brick"},
    ROPES: ROPE
    | {"layer_mm": "25", "control_stress_mpa": "900", "target_elongation_mm": "38.3", "rope_count": "2"}
    | {"anchorage_design_weld_mm": "6", "anchorage_design_bolt_mm": "12", "anchorage_design_bolt_depth_mm": "120"},
}
PRODUCTS = {
    "rope": ROPE,
    "ecc": {"ecc_type": "II", "quantity": "20", "quantity_unit": "t"},
    "rope-mortar": {"rope_mortar_grade": "I", "quantity": "5", "quantity_unit": "t"},
}
USED = {ECC: ["ecc"], ROPES: ["rope", "rope-mortar"]}
LOT = {"area_m2": "80", "places": "60", "built_on": "2026-04-10"}
SAMPLE = {"sampler": "张三", "witness": "李四", "taken_at": "2026-03-06 09:00", "seal": "F-1"}
CERTIFICATE = {"certificate": "C-1", "calibrated_on": "2026-01-01", "valid_until": "2099-01-01"}
SPECIMEN = {"breaking_load_n": 9500, "elongation_pct": 2.4, "break_distance_mm": 140, "modulus_mpa": 140000}
PULL = {"force_n": 4833, "elongation_mm": 38.3}
HEAD = said("smooth static_sound", head_diameter_mm=9, head_length_mm=22, loop_gap_mm=2, pressing_force_n=180000)
HEAD |= {"sleeve_tensile_mpa": 180, "sleeve_elongation_pct": 25, "breaking_load_n": 10800, "sleeve_wall_mm": 2.5}
HEAD |= {"sleeve_bore_width_mm": 7.8, "sleeve_bore_height_mm": 3.8, "sleeve_length_mm": 20}
ANCHORAGE = said("usual_steel welds_sound bolts_in_place holes_checked adhesive_class adhesive_cured heads_gauged")
ANCHORAGE |= {"slot_top_mm": 4, "slot_bottom_mm": 5, "slot_edge_mm": 6, "slot_depth_mm": 7, "anchor_height_mm": 25}
ANCHORAGE |= {"anchor_width_mm": 30, "anchor_length_mm": 200, "plate_mm": 10, "plate_width_mm": 200, "weld_mm": 6}
ANCHORAGE |= {"bolt_mm": 12, "bolt_depth_mm": 120}
PASSING = {
    "rope-tensile": [SPECIMEN] * 10,
    "ecc-delivery": [
        {"group": group, "cube_mpa": 36, "tensile_mpa": 3.9, "elongation_pct": 3.9} for group in "AAABBBCCC"
    ],
    "rope-mortar": [{"flexural_mpa": 14, "compressive_mpa": 60}] * 3,
    "anchor-head": [HEAD] * 5,
    "anchorage": [ANCHORAGE],
    "rope-tensioning": [PULL | {"rope": 1, "side": "left"}, PULL | {"rope": 2, "side": "right"}],
    (ECC, "layer-thickness"): [{"thickness_mm": 17}] * 5,
    (ROPES, "layer-thickness"): [{"thickness_mm": 26}] * 5,
    "cover": [{"cover_mm": 22}] * 5,
    "bonded-area": [{"tapped_m2": 80, "hollow_cm2": 0}],
    "appearance": [{"location": name, "defect": "none"} for name in "ABC"],
    "pull-off-site": [{"group": "A", "load_n": 2000, "failure": "substrate"}] * 3,
    "flatness": [{"deviation_mm": 2}] * 5,
    (ECC, "surface-preparation"): [
        said("joints_raked damage_repaired surface_clean wetted_as_designed", "has_dowels has_pockets")
        | {"bed_raking_spacing_mm": 150, "head_raking_spacing_mm": 500, "raking_depth_mm": 15}
    ],
    (ROPES, "surface-preparation"): [
        said("sound_aggregate_exposed surface_clean primed bond_face_dry", roughness_mm=6)
    ],
    (ECC, "detailing"): [
        said(no="undersized_wall slender_pier has_openings ground_storey has_floor_band", layer_mm=17)
        | said(no="lacks_tie_columns has_concrete_frame")
    ],
    (ROPES, "detailing"): [
        said("bars_unharmed first_coat_grade_one ties_hooked", "ropes_curved two_layers", free_length_m=6, rope_mm=3)
        | {"bearing_bar_mm": 12, "plate_mm": 10, "recess_depth_mm": 10, "first_coat_mm": 5, "layer_mm": 26}
        | {"tie_mm": 6, "tie_depth_mm": 60, "tie_spacing_mm": 400, "cross_rope_mm": 3, "cross_rope_spacing_mm": 150}
    ],
    (ECC, "site-conditions"): [
        said("mix_even used_before_set protected_while_soft", "outdoors several_lifts machine_sprayed")
        | {"air_temperature_c": 20, "mixer_rpm": 60, "lift_mm": 15, "curing_days": 7}
    ],
    (ROPES, "site-conditions"): [
        said("live_load_removed lift_after_first_set protected_while_soft cured_before_tension", lift_mm=10)
        | said(no="has_anchor_plates")
        | {"air_temperature_c": 20, "adhesive_used_in_min": 20, "mortar_used_in_min": 20, "curing_start_min": 60}
    ],
}


class Works:
    def __init__(self, site):
        self.site, self.database, self.project_id = site, site.database, site.project.id
        self.manager, self.inspector, self.supervisor, self.designer = (
            site.users[name] for name in ("manager", "inspector", "supervisor", "designer")
        )

    def batch(self, product="rope", **changes):
        typed = DELIVERY | {"certificate": "H-1"} | PRODUCTS[product] | changes
        return log_batch(self.database, self.inspector, self.project_id, product, typed).id

    def view_batch(self, batch):
        return release.view_batch(self.database, self.supervisor, batch)

    def sample(self, batch, **changes):
        typed = SAMPLE | {"seal": uuid4().hex[:8]} | changes
        return record_sample(self.database, self.supervisor, batch, typed, [photo()])

    def tested_batch(self, product="rope", **changes):
        self.sample(batch := self.batch(product, **changes))
        self.passed(self.view_batch(batch).standing.items[0].line.planned.kind, batch_id=batch)
        return batch

    def release(self, batch):
        release.release_batch(self.database, self.supervisor, batch)
        return batch

    def instrument(self, **changes):
        typed = {"name": "拉力计", "serial": uuid4().hex[:6]}
        instrument = add_instrument(self.database, self.inspector, self.project_id, typed).id
        self.calibrate(instrument, **changes)
        return instrument

    def calibrate(self, instrument, **changes):
        record_calibration(self.database, self.inspector, instrument, CERTIFICATE | changes)

    def member(self, method=ECC, **changes):
        return self.site.member(method, **DESIGNS[method] | changes)

    def revise(self, member_id, **changes):
        member = get_member(self.database, self.designer, member_id)[0]
        typed = member.assumptions | {"drawing": "S-2"} | changes
        state_assumptions(self.database, self.designer, member_id, typed, len(member.revisions))

    def lot(self, method=ECC, members=None, batches=None, **changes):
        if batches is None:
            batches = [self.release(self.tested_batch(product)) for product in USED[method]]
        typed, members = LOT | {"name": uuid4().hex[:6]} | changes, members or [self.member(method)]
        return forming.create_lot(self.database, self.inspector, self.project_id, typed, members, batches).id

    def view(self, lot):
        return acceptance.view_lot(self.database, self.supervisor, lot)

    def edit_lot(self, lot_id, members=None, batches=None, user=None, version=None, **changes):
        lot = self.view(lot_id).lot
        members = [each.id for each in lot.members] if members is None else members
        batches = [each.id for each in lot.batches] if batches is None else batches
        typed = {field.name: getattr(lot, field.name) for field in forming.LOT_FIELDS} | changes
        forming.edit_lot(self.database, user or self.manager, lot_id, typed, members, batches, version or lot.version)

    def open(self, kind, params=None, details=None, **subject):
        if kind in ("rope-tensioning", "pull-off-site") and "instrument_id" not in subject:
            subject["instrument_id"] = self.instrument()
        return open_inspection(
            self.database, self.inspector, self.project_id, kind, params or {}, details, **subject
        ).id

    def fill(self, inspection_id):
        inspection = self.site.view(inspection_id).inspection
        for values in PASSING.get(inspection.kind) or PASSING[inspection.member.method, inspection.kind]:
            self.site.add(inspection_id, **values)
        return inspection_id

    def passed(self, kind, params=None, details=None, **subject):
        result = self.site.view(inspection := self.fill(self.open(kind, params, details, **subject))).result
        assert result.verdict == "pass", (kind, [each.text.en for each in result.findings if not each.met])
        return inspection

    def complete(self, lot, but=()):
        """Passes what has not been opened, and has the concealed work approved if it can be."""
        for item in self.view(lot).standing.items:
            if item.needs_opening and item.line.planned.kind not in but:
                self.passed(item.line.planned.kind, lot_id=lot, **item.line.subject_ids)
        if not self.view(lot).lot.covered_at:
            acceptance.add_photos(self.database, self.inspector, lot, [photo()])
            if not self.view(lot).cover_obstacles:
                acceptance.approve_covering(self.database, self.supervisor, lot)
        return lot

    def item(self, lot, kind):
        return next(item for item in self.view(lot).standing.items if item.line.planned.kind == kind)

    def obstacles(self, lot):
        return "; ".join(each.en for each in self.view(lot).standing.obstacles)

    def accept(self, lot):
        acceptance.accept_lot(self.database, self.supervisor, lot)
        return lot

    def thin(self, **subject):
        """A thickness inspection that has failed."""
        self.site.cores(inspection := self.open("layer-thickness", **subject), 9, 17, 17, 17, 17)
        return inspection

    def weak_pull_off(self, **subject):
        """One point of three is weak, which calls for six more. Returns the inspection and that reading."""
        inspection = self.open("pull-off-site", **subject)
        points = [self.site.add(inspection, group="A", load_n=load, failure="substrate") for load in (2000, 2000, 1000)]
        return inspection, points[-1]

    def nonconformities(self, inspection):
        return self.site.view(inspection).inspection.nonconformities

    def close(self, inspection, route, user=None, **changes):
        user = user or (self.designer if route == "recheck" else self.supervisor)
        typed = {"route": route, "document": "R-1", "note": "已处理"} | changes
        close_nonconformity(self.database, user, self.nonconformities(inspection)[-1].id, typed)

    def sign_sheet(self, inspection, **options):
        return signed(self.site, "calculation-sheet", self.nonconformities(inspection)[-1].id, **options)

    def void(self, inspection, reading, correction=None):
        """With the supervisor's approval, where it is needed."""
        if request := void_reading(self.database, self.inspector, inspection, reading, "笔误", correction):
            decide_void(self.database, self.supervisor, request.id, approve=True)
        return request
