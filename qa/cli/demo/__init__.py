"""The sample project. All of it is invented, and it is entered through the same operations as real work."""

import os
import secrets

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.cli.demo.lab_file import import_lab_file
from qa.cli.demo.records import sign_records
from qa.cli.demo.school import School
from qa.site import accounts, projects
from qa.site.access import ROLES
from qa.site.database import Database
from qa.site.installation import data_folder, sqlite_url

PROJECT = {
    "code": "DEMO",
    "name": "示例小学教学楼抗震加固工程（虚构）",
    "owner": "示例建设单位",
    "contractor": "示例加固工程公司",
    "supervision_firm": "示例监理公司",
    "design_firm": "示例设计院",
    "testing_lab": "示例检测中心",
    "project_leader": "示例项目管理员",
    "technical_leader": "示例项目管理员",
    "quality_leader": "示例质检员",
    "work_basis": "抗震加固专项施工方案（示例）",
}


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
    project = projects.create_project(database, users["manager"], PROJECT, is_demo=True)
    for name, user in users.items():
        projects.grant_role(database, users["manager"], project.id, {"name": user.name, "role": name})
    School(database, users, project).build()
    import_lab_file(database, users, project)
    sign_records(database, users, logins, project)
    return logins
