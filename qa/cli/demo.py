"""The sample project. All of it is invented, and it is entered through the same operations as real work."""

import os
import secrets
from collections.abc import Mapping, Sequence
from datetime import timedelta
from uuid import uuid4

from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site import accounts, projects
from qa.site.access import ROLES
from qa.site.batches import log_batch
from qa.site.database import Database
from qa.site.design import state_assumptions
from qa.site.inspections.opening import open_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.voiding import void_reading
from qa.site.installation import data_folder, sqlite_url
from qa.site.members import add_member

PROJECT = {
    "code": "DEMO",
    "name": "示例小学教学楼抗震加固工程（虚构）",
    "owner": "示例建设单位",
    "contractor": "示例加固工程公司",
    "supervision_firm": "示例监理公司",
    "design_firm": "示例设计院",
    "testing_lab": "示例检测中心",
}
ROPE = {"rope_steel": "galvanised", "rope_grade_mpa": "1650", "rope_diameter_mm": "3"}


def demo_database_url() -> str | None:
    """Never the real database by accident: that takes SITEQA_DATA."""
    return None if os.environ.get("SITEQA_DATA") else sqlite_url(data_folder("siteqa-demo"))


def prepare_demo(database: Database) -> dict[str, str]:
    """Create the project unless it is there. Returns its accounts, each with a new random password."""
    names = {role.value: f"demo-{role.value}" for role in ROLES}
    with database.read() as session:
        project = projects.find_project(session, PROJECT["code"])
        taken = [name for name in names.values() if accounts.find_user(session, name)]
    if not project.is_demo if project else taken:
        raise InputError(
            Text.of("this database has a project DEMO or a demo-… user of its own; use another SITEQA_DATA")
        )

    logins = {name: "-".join(secrets.token_hex(2) for _ in range(3)) for name in names.values()}
    if project:
        for name, password in logins.items():
            accounts.set_password(database, name, password)
        return logins
    users = {}
    for role in ROLES:
        name, full_name = names[role.value], f"示例{role.label.zh}"
        users[role.value] = accounts.add_user(
            database, name, logins[name], full_name=full_name, is_admin=role.value == "manager"
        )
    site = _DemoSite(database, users)
    site.test_materials()
    site.tension_beam()
    site.overlay_walls()
    return logins


class _DemoSite:
    def __init__(self, database: Database, users: dict[str, accounts.User]) -> None:
        self.database, self.users = database, users
        self.project = projects.create_project(database, users["manager"], PROJECT, is_demo=True)
        for role, user in users.items():
            projects.grant_role(database, users["manager"], self.project.id, {"name": user.name, "role": role})

    def member(self, name: str, storey: str, place: str, method: str, assumptions: Typed) -> int:
        designer, typed = self.users["designer"], {"name": name, "storey": storey, "place": place, "method": method}
        member = add_member(self.database, designer, self.project.id, typed)
        state_assumptions(self.database, designer, member.id, {"drawing": "结施-加固-03", **assumptions})
        return member.id

    def batch(self, product: str, number: str, specification: str, amount: str, properties: Typed) -> int:
        quantity, unit = amount.split()
        typed = {"number": number, "maker": "示例材料厂", "specification": specification, "certificate": f"HG-{number}"}
        typed |= {
            "quantity": quantity,
            "quantity_unit": unit,
            "delivered_on": str(self.project.today() - timedelta(40)),
        }
        return log_batch(self.database, self.users["inspector"], self.project.id, product, {**typed, **properties}).id

    def inspect(self, role: str, kind: str, params: Typed, readings: Sequence[Typed], **subject: int) -> int:
        user, details = self.users[role], {"witness": self.users["supervisor"].full_name}
        inspection = open_inspection(self.database, user, self.project.id, kind, params, details, **subject)
        for values in readings:
            add_reading(self.database, user, inspection.id, uuid4(), values)
        return inspection.id

    def test_materials(self) -> None:
        rope = self.batch("rope", "GS-2611", "1×19 Φ3.0 镀锌", "4200 m", ROPE)
        loads_n = (9510, 9640, 9420, 9570, 9690, 9460, 9130, 9530, 9610, 9450)
        readings = [
            {
                "specimen": f"S{number:02}",
                "breaking_load_n": load_n,
                "modulus_mpa": 146_000 + number % 4 * 900,
                "elongation_pct": f"2.{3 + number % 3}",
                "break_distance_mm": 22 if number == 7 else 110 + number * 7,
            }
            for number, load_n in enumerate(loads_n, start=1)
        ]
        self.inspect("lab", "rope-tensile", {"temperature_c": 21}, readings, batch_id=rope)

        mortar = self.batch("polymer-mortar", "JS-0907", "Ⅰm 级", "6 t", {"polymer_mortar_grade": "I"})
        groups = {"ZL-1": (3280, 3150, 3470, 3020, 3260), "ZL-2": (3090, 3380, 3210, 2970, 3590)}
        conditions = {"temperature_c": 23, "humidity_pct": 55, "bonding_material": "mortar", "age_days": 28}
        self.inspect("lab", "pull-off-lab", conditions, _pull_offs(groups), batch_id=mortar)

        ecc = self.batch("ecc", "ECC-1103", "II 型", "38 t", {"ecc_type": "II"})
        cubes_mpa = ("36.8", "38.1", "35.9", "37.4", "36.2", "38.6", "35.7", "37.9", "36.5")
        specimens = [
            {
                "group": f"E{index // 3 + 1}",
                "specimen": index % 3 + 1,
                "cube_mpa": cube_mpa,
                "tensile_mpa": f"{3.8 + index * 7 % 5 / 10:.1f}",
                "elongation_pct": f"{3.9 + index * 5 % 7 / 10:.1f}",
            }
            for index, cube_mpa in enumerate(cubes_mpa)
        ]
        self.inspect("lab", "ecc-delivery", {"age_days": 28}, specimens, batch_id=ecc)

    def tension_beam(self) -> None:
        design = {"control_stress_mpa": "900", "target_elongation_mm": "38.3", "rope_count": "8", "layer_mm": "25"}
        beam = self.member("梁 KL-3", "二层", "3/A-B", "prestressed-rope", ROPE | design)
        pulls = [(1, 4860, "38.4"), (2, 4690, "37.6"), (2, 4815, "38.2"), (3, 4805, "38.1"), (4, 4850, "38.5")]
        pulls += [(5, 4822, "38.3"), (6, 4871, "38.6"), (7, 4798, "38.0"), (8, 4840, "38.3")]
        readings = [
            {"rope": rope, "side": "left" if rope % 2 else "right", "force_n": force_n, "elongation_mm": elongation_mm}
            for rope, force_n, elongation_mm in pulls
        ]
        self.inspect("inspector", "rope-tensioning", {}, readings, member_id=beam)

    def overlay_walls(self) -> None:
        first = self.member("墙 Q-1", "一层", "A/1-4", "ecc-overlay", {"layer_mm": "15"})
        cores = self.inspect(
            "inspector", "layer-thickness", {"places": 120}, _cores("15.5 17 16.5 18 16 19"), member_id=first
        )
        slip, inspector = uuid4(), self.users["inspector"]
        add_reading(self.database, inspector, cores, slip, {"location": "测点 7", "thickness_mm": "175"})
        void_reading(
            self.database, inspector, cores, slip, "漏输小数点", {"location": "测点 7", "thickness_mm": "17.5"}
        )
        zones = {"1区": (1850, 2100, 1960), "2区": (1520, 2040, 1890)}
        self.inspect("inspector", "pull-off-site", {"lot_area_m2": 160}, _pull_offs(zones), member_id=first)

        surface: dict[str, object] = {"location": "A 轴内侧", "has_pockets": "yes", "has_dowels": "no"}
        surface |= dict.fromkeys(("joints_raked", "damage_repaired", "surface_clean", "wetted_as_designed"), "yes")
        surface |= {"bed_raking_spacing_mm": 190, "head_raking_spacing_mm": 500, "raking_depth_mm": 16}
        surface |= {"pocket_side_mm": 55, "pocket_depth_mm": 38, "pocket_spacing_mm": 580}
        self.inspect("inspector", "surface-preparation", {}, [surface], member_id=first)

        second = self.member("墙 Q-2", "二层", "B/2-5", "ecc-overlay", {"layer_mm": "15"})
        self.inspect("inspector", "layer-thickness", {"places": 90}, _cores("16 15.5 12 17 16.5"), member_id=second)
        third = self.member("墙 Q-3", "三层", "C/1-3", "ecc-overlay", {"layer_mm": "20"})
        self.inspect("inspector", "layer-thickness", {"places": 60}, _cores("21 22.5 20.5"), member_id=third)


def _cores(thicknesses_mm: str) -> list[Typed]:
    return [
        {"location": f"测点 {number}", "thickness_mm": each}
        for number, each in enumerate(thicknesses_mm.split(), start=1)
    ]


def _pull_offs(loads_n: Mapping[str, Sequence[int]]) -> list[Typed]:
    return [
        {"group": group, "specimen": number, "load_n": load_n, "failure": "substrate"}
        for group, loads in loads_n.items()
        for number, load_n in enumerate(loads, start=1)
    ]
