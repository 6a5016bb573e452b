"""A project with one user in each role, and short ways to fill it."""

from copy import deepcopy
from uuid import uuid4

import pytest
from sqlalchemy import text

from qa.site import accounts, projects
from qa.site.access import ROLES
from qa.site.batches import log_batch
from qa.site.design import state_assumptions
from qa.site.inspections.opening import open_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.viewing import view_inspection
from qa.site.members import add_member
from qa.site.schema import METADATA

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
on_postgresql = pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
PASSWORD = "a test password"
ECC = {"system": "ecc", "design_mm": "15", "places": "60"}
ROPE = {"rope_steel": "galvanised", "rope_grade_mpa": "1650", "rope_diameter_mm": "3"}
DELIVERY = {"number": "B-1", "maker": "示例厂", "quantity": "4200", "quantity_unit": "m", "delivered_on": "2026-03-05"}


class Site:
    def __init__(self, database):
        self.database = database
        names = [role.value for role in ROLES]
        self.users = {name: accounts.add_user(database, name, PASSWORD, is_admin=name == "manager") for name in names}
        self.users["outsider"] = accounts.add_user(database, "outsider", PASSWORD, is_admin=True)
        self.manager = self.users["manager"]
        self.project = projects.create_project(database, self.manager, {"code": "P1", "name": "示例工程"})
        for name in names:
            projects.grant_role(database, self.manager, self.project.id, {"name": name, "role": name})

    def copied_to(self, database):
        """For a copy of its database."""
        return deepcopy(self, {id(self.database): database})

    def member(self, method="ecc-overlay", **assumptions):
        typed = {"name": f"墙 {uuid4().hex[:6]}", "method": method}
        member = add_member(self.database, self.manager, self.project.id, typed)
        if assumptions:
            state_assumptions(self.database, self.manager, member.id, {"drawing": "S-1", **assumptions})
        return member.id

    def rope_batch(self, **changes):
        return log_batch(self.database, self.manager, self.project.id, "rope", DELIVERY | ROPE | changes).id

    def open(self, kind="layer-thickness", params=ECC, **subject):
        return open_inspection(self.database, self.manager, self.project.id, kind, params, **subject).id

    def add(self, inspection_id, **values):
        reading_id = uuid4()
        add_reading(self.database, self.manager, inspection_id, reading_id, values)
        return reading_id

    def cores(self, inspection_id, *thicknesses_mm):
        return [self.add(inspection_id, thickness_mm=each) for each in thicknesses_mm]

    def view(self, inspection_id):
        return view_inspection(self.database, self.manager, inspection_id)

    def row_counts(self):
        counts = ", ".join(f"(SELECT count(*) FROM {name})" for name in METADATA.tables)
        with self.database.read() as session:
            return dict(zip(METADATA.tables, session.execute(text(f"SELECT {counts}")).one(), strict=True))
