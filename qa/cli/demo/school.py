"""An invented school retrofit, some weeks in. It is entered through the same operations as real work."""

import io
from collections.abc import Mapping, Sequence
from datetime import timedelta
from uuid import UUID, uuid4

from PIL import Image, ImageDraw

from qa.checks.declaration import Typed
from qa.cli.demo import readings
from qa.site.accounts import User
from qa.site.as_built.calculations import state_calculation, state_storey_index
from qa.site.batches import log_batch
from qa.site.calibration import record_calibration
from qa.site.database import Database
from qa.site.design import state_assumptions
from qa.site.inspections.opening import open_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.instruments import add_instrument
from qa.site.lots import acceptance
from qa.site.lots.draws import draw_locations
from qa.site.lots.forming import create_lot
from qa.site.members import add_member
from qa.site.nonconformities import close_nonconformity
from qa.site.projects import Project
from qa.site.registers import list_register
from qa.site.release import release_batch
from qa.site.samples import record_sample

ROPE = {"rope_steel": "galvanised", "rope_grade_mpa": "1650", "rope_diameter_mm": "3"}
BEAM = ROPE | {"control_stress_mpa": "900", "target_elongation_mm": "38.3", "rope_count": "8", "layer_mm": "25"}
BEAM |= {"anchorage_design_weld_mm": "6", "anchorage_design_bolt_mm": "16", "anchorage_design_bolt_depth_mm": "160"}
WALL = {"layer_mm": "15", "masonry": "brick", "member": "wall", "two_sided": "yes"}
WALL |= {"original_unit_mpa": "MU10", "original_mortar_mpa": "M1", "intensity": "7", "purpose": "shear"}
BEAM |= {"original_concrete_mpa": "C25"}
WALL_SHEAR = {"drawing": "计算书 JS-02", "tensile_grade": "CT3", "length_mm": "4200", "masonry_capacity_kn": "90"}
STOREY = {"storey": "二层", "direction": "transverse", "drawing": "计算书 JS-01", "total_area_m2": "14.4"}
STOREY |= {"original_index": "0.74", "system_factor": "1", "local_factor": "0.95"}
SEGMENT = {"method": "ecc-overlay", "area_m2": "1", "wall_mm": "240", "layer_mm": "15", "sides": "2"}
SEGMENT |= {"seismic_shear_mpa": "0.09", "tensile_grade": "CT3"}


class School:
    def __init__(self, database: Database, users: Mapping[str, User], project: Project) -> None:
        self.database, self.project = database, project
        self.inspector, self.lab = users["inspector"], users["lab"]
        self.supervisor, self.designer = users["supervisor"], users["designer"]

    def build(self) -> None:
        ecc = self.set_up()
        self.ground_floor(ecc)
        self.beams()
        self.first_floor(ecc)
        self.thin_walls(ecc)
        self.second_floor(ecc)
        self.ecc("ECC-1103", "示例材料厂甲", 34, 37.6)  # awaits its release
        self.batch("ecc", "ECC-1127", "示例材料厂乙", "II 型", "42 t", {"ecc_type": "II"}, 9)
        self.member("墙 Q-401", "四层", "A/1-4", "ecc-overlay", WALL)
        beam = self.member("梁 KL-301", "三层", "3/A-B", "prestressed-rope", BEAM)
        self.inspect("rope-tensioning", 0, readings.tensioning()[:3], member_id=beam)  # to go on with on a tablet

    def set_up(self) -> int:
        """What every wall needs: the pull-off gauge, and a released batch of ECC, which it gives."""
        self.gauge = self.instrument("粘结强度检测仪", "ZJ-07", "0–10 kN", days_left=20)
        ecc = self.ecc("ECC-0921", "示例材料厂甲", 110, 36.8)
        release_batch(self.database, self.supervisor, ecc, "复验合格，同意使用")
        return ecc

    def ground_floor(self, ecc: int) -> None:
        """Accepted, after a slip of the decimal point that the supervisor let be corrected."""
        lot = self.walls("一层", "1", ecc, built_days_ago=70)
        draw_locations(self.database, self.supervisor, lot, "layer-thickness")
        cores, slip = (
            self.inspect("layer-thickness", 63, readings.points("thickness_mm", "15.5 17 16.5 18 16"), lot_id=lot),
            uuid4(),
        )
        add_reading(self.database, self.inspector, cores, slip, {"location": "测点 6", "thickness_mm": "1.75"})
        self.correct(cores, slip, {"location": "测点 6", "thickness_mm": "17.5"})
        self.finish_walls(lot, _walls("1"), 63)
        self.pull_off(lot, 42, {"1区": (1850, 2100, 1960), "2区": (1920, 2040, 1890)})
        acceptance.accept_lot(self.database, self.supervisor, lot, "验收合格")

    def first_floor(self, ecc: int) -> None:
        """A pull-off that asks for a retest."""
        lot = self.walls("二层", "2", ecc, built_days_ago=30)
        self.inspect("layer-thickness", 22, readings.points("thickness_mm", "16 15.5 15 17 16.5 18"), lot_id=lot)
        self.finish_walls(lot, _walls("2"), 22)
        self.pull_off(lot, 1, {"1区": (1880, 2150, 1990), "2区": (1520, 2040, 1890)})

    def thin_walls(self, ecc: int) -> None:
        """Each has a core 3 mm thin. The first is still adequate, and awaits only its re-check. The second is not."""
        for name, axis, demand_kn in (("墙 Q-204", "5/A-B", "172"), ("墙 Q-205", "6/A-B", "195")):
            wall = self.member(name, "二层", axis, "ecc-overlay", WALL)
            state_calculation(self.database, self.designer, wall, "ecc-shear", WALL_SHEAR | {"demand_kn": demand_kn})
            lot = self.wall_lot(f"二层楼梯间{name}", [wall], ecc, 33)
            self.inspect("layer-thickness", 25, readings.points("thickness_mm", "16 15.5 12 17 16.5"), lot_id=lot)
            self.finish_walls(lot, [name], 25)
            self.pull_off(lot, 4, {"1区": (1910, 2080, 1970)})
        segments = [SEGMENT | {"wall": f"墙 Q-20{n}"} for n in range(1, 6)]
        state_storey_index(self.database, self.designer, self.project.id, STOREY, segments)

    def second_floor(self, ecc: int) -> None:
        """Its 7-day checks are overdue."""
        lot = self.walls("三层", "3", ecc, built_days_ago=10)
        self.inspect("layer-thickness", 0, readings.points("thickness_mm", "16 17.5 15.5 17"), lot_id=lot)

    def beams(self) -> None:
        """Accepted. The first rope test had three invalid specimens, and was made again."""
        rope = self.batch("rope", "GS-2611", "示例钢丝绳厂", "1×19 Φ3.0", "4200 m", ROPE, 100)
        first = self.inspect("rope-tensile", 98, readings.rope_tests((2, 5, 7)), batch_id=rope)
        self.inspect("rope-tensile", 95, readings.rope_tests((7,)), follows_id=first)
        mortar = self.batch("rope-mortar", "JS-0907", "示例砂浆厂", "Ⅰ级", "6 t", {"rope_mortar_grade": "I"}, 100)
        self.inspect("rope-mortar", 72, readings.MORTAR_TESTS, batch_id=mortar)
        for batch in (rope, mortar):
            release_batch(self.database, self.supervisor, batch, "复验合格，同意使用")

        beams = [self.member(f"梁 KL-20{n}", "二层", f"{n + 2}/A-B", "prestressed-rope", BEAM) for n in (1, 2)]
        typed = {"name": "二层梁钢丝绳加固", "area_m2": 18, "places": 20, "built_on": self.day(45)}
        lot = create_lot(self.database, self.inspector, self.project.id, typed, beams, [rope, mortar]).id
        dynamometer = self.instrument("拉力计", "LL-02", "0–20 kN", days_left=210)
        self.inspect("anchor-head", 47, readings.ANCHOR_HEADS, lot_id=lot)
        for beam in beams:
            self.inspect("anchorage", 47, [readings.ANCHORAGE], lot_id=lot, member_id=beam)
            self.inspect(
                "rope-tensioning", 46, readings.tensioning(), lot_id=lot, member_id=beam, instrument_id=dynamometer
            )
        for kind, reading in readings.BEAM_CHECKLISTS.items():
            self.inspect(kind, 47 if kind == "surface-preparation" else 38, [reading], lot_id=lot)
        self.cover(lot)
        self.inspect("layer-thickness", 38, readings.points("thickness_mm", "28 29 27.5 30 28.5"), lot_id=lot)
        self.inspect("cover", 38, readings.points("cover_mm", "22 23 21.5 24 22"), lot_id=lot)
        self.inspect("bonded-area", 38, [{"location": "两根梁底", "tapped_m2": 18, "hollow_cm2": 4}], lot_id=lot)
        self.inspect("rope-mortar", 17, readings.MORTAR_TESTS, lot_id=lot)
        acceptance.accept_lot(self.database, self.supervisor, lot, "验收合格")

    def walls(self, storey: str, digit: str, ecc: int, built_days_ago: int) -> int:
        members = [
            self.member(name, storey, f"{axis}/1-4", "ecc-overlay", WALL)
            for name, axis in zip(_walls(digit), "ABC", strict=True)
        ]
        return self.wall_lot(f"{storey}墙体 ECC 面层", members, ecc, built_days_ago)

    def wall_lot(self, name: str, members: Sequence[int], ecc: int, built_days_ago: int) -> int:
        typed = {
            "name": name,
            "area_m2": 60 * len(members),
            "places": 40 * len(members),
            "rooms": 2 * len(members),
            "built_on": self.day(built_days_ago),
        }
        lot = create_lot(self.database, self.inspector, self.project.id, typed, members, [ecc]).id
        for kind in ("surface-preparation", "detailing"):
            self.inspect(kind, built_days_ago, [readings.WALL_CHECKLISTS[kind]], lot_id=lot)
        self.cover(lot)
        return lot

    def finish_walls(self, lot: int, names: Sequence[str], days_ago: int) -> None:
        self.inspect("site-conditions", days_ago, [readings.WALL_CHECKLISTS["site-conditions"]], lot_id=lot)
        self.inspect("flatness", days_ago, readings.points("deviation_mm", "2 -3 1 4 0 -2"), lot_id=lot)
        self.inspect("appearance", days_ago, [{"location": name, "defect": "none"} for name in names], lot_id=lot)
        tapped = [{"location": name, "tapped_m2": 60, "hollow_cm2": 150 * n} for n, name in enumerate(names)]
        self.inspect("bonded-area", days_ago, tapped, lot_id=lot)

    def pull_off(self, lot: int, days_ago: int, loads_n: Mapping[str, Sequence[int]]) -> None:
        self.inspect("pull-off-site", days_ago, readings.pull_offs(loads_n), lot_id=lot, instrument_id=self.gauge)

    def correct(self, inspection: int, reading: UUID, correction: Typed) -> None:
        request = void_reading(self.database, self.inspector, inspection, reading, "小数点错位", correction)
        assert request is not None
        decide_void(self.database, self.supervisor, request.id, approve=True)
        [failure] = list_register(
            self.database, self.supervisor, self.project.id, "nonconformities", {"status": "open"}
        )
        close_nonconformity(
            self.database, self.supervisor, failure.id, {"route": "rework", "note": "现场复测测点 6，为 17.5 mm"}
        )

    def cover(self, lot: int) -> None:
        acceptance.add_photos(self.database, self.inspector, lot, [("示意图.png", _drawn_wall())])
        acceptance.approve_covering(self.database, self.supervisor, lot)

    def day(self, days_ago: int) -> str:
        return str(self.project.today() - timedelta(days_ago))

    def member(self, name: str, storey: str, place: str, method: str, assumptions: Typed) -> int:
        typed = {"name": name, "storey": storey, "place": place, "method": method}
        member = add_member(self.database, self.designer, self.project.id, typed)
        state_assumptions(self.database, self.designer, member.id, {"drawing": "结施-加固-03", **assumptions})
        return member.id

    def instrument(self, name: str, serial: str, model: str, days_left: int) -> int:
        instrument = add_instrument(
            self.database, self.lab, self.project.id, {"name": name, "serial": serial, "model": model}
        )
        dates = {"calibrated_on": self.day(365 - days_left), "valid_until": self.day(-days_left)}
        record_calibration(
            self.database, self.lab, instrument.id, {"certificate": f"JD-{serial}", "issuer": "示例计量院", **dates}
        )
        return instrument.id

    def batch(
        self, product: str, number: str, maker: str, size: str, amount: str, properties: Typed, days_ago: int
    ) -> int:
        quantity, unit = amount.split()
        typed = {"number": number, "maker": maker, "specification": size, "certificate": f"HG-{number}"}
        typed |= {"quantity": quantity, "quantity_unit": unit, "delivered_on": self.day(days_ago)}
        batch = log_batch(self.database, self.inspector, self.project.id, product, {**typed, **properties})
        people = {"sampler": self.inspector.full_name, "witness": self.supervisor.full_name}
        record_sample(
            self.database,
            self.inspector,
            batch.id,
            {**people, "taken_at": f"{self.day(days_ago)} 10:30", "seal": f"FY-{number}"},
        )
        return batch.id

    def ecc(self, number: str, maker: str, days_ago: int, cube_mpa: float) -> int:
        batch = self.batch("ecc", number, maker, "II 型", "38 t", {"ecc_type": "II"}, days_ago)
        self.inspect("ecc-delivery", days_ago - 28, readings.ecc_tests(cube_mpa), batch_id=batch)
        return batch

    def inspect(self, kind: str, days_ago: int, values: Sequence[Typed], **subject: int) -> int:
        user = self.inspector if "lot_id" in subject else self.lab
        details = {"witness": self.supervisor.full_name, "tested_on": self.day(days_ago)}
        inspection = open_inspection(self.database, user, self.project.id, kind, {}, details, **subject)
        for each in values:
            add_reading(self.database, user, inspection.id, uuid4(), each)
        return inspection.id


def _walls(digit: str) -> list[str]:
    return [f"墙 Q-{digit}0{n}" for n in (1, 2, 3)]


def _drawn_wall() -> bytes:
    """In place of a photo, and plainly none."""
    image = Image.new("RGB", (640, 480), "#5b4a42")
    drawing = ImageDraw.Draw(image)
    for course in range(12):
        for left in range(-65 * (course % 2), 640, 130):
            drawing.rectangle((left + 4, course * 40 + 4, left + 126, course * 40 + 36), "#b5674d")
    drawing.text((320, 240), "DEMO", "white", anchor="mm", font_size=110)
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()
