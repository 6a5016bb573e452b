"""Projects, their parties, and who has which role in them."""

from collections.abc import Sequence
from datetime import date, datetime
from zoneinfo import ZoneInfo, available_timezones

from sqlalchemy import select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.checks.declaration import Typed
from qa.checks.fields import Choice, Day, Field, Label, Number, Values, parse_values
from qa.checks.text import Text, quoted
from qa.site.access import ROLES, Permission, ProjectRole, Rights, enter_project, require
from qa.site.accounts import USER_NAME, User, user_named
from qa.site.audit import INSTALLATION_CHAIN, action
from qa.site.database import Database
from qa.site.editing import Versioned
from qa.site.errors import ForbiddenError
from qa.site.tables import Table, now

CODE = Label("code", Text("Project code", "工程编号"), required=True, longest=40)
NAME = Label("name", Text("Project", "工程名称"), required=True)
PARTIES = (
    Label("owner", Text("Owner", "建设单位")),
    Label("contractor", Text("Contractor", "施工单位")),
    Label("supervision_firm", Text("Supervision", "监理单位")),
    Label("design_firm", Text("Designer", "设计单位")),
    Label("testing_lab", Text("Testing lab", "检测单位")),
)
WORK_BASIS = Label(
    "work_basis",
    Text("Basis of the work", "施工依据"),
    hint=Text("The method statement or standard that the work follows", "施工方案或施工工艺标准的名称及编号"),
    secondary=True,
)
# What the heads of the acceptance forms name, beyond the parties.
FORM_HEAD_FIELDS = (
    Label("project_leader", Text("Project leader", "项目负责人"), longest=64, secondary=True),
    Label("technical_leader", Text("Technical leader", "项目技术负责人"), longest=64, secondary=True),
    Label("quality_leader", Text("Head of quality", "技术(质量)负责人"), longest=64, secondary=True),
    Label("subcontractor", Text("Subcontractor", "分包单位"), secondary=True),
    Label("subcontractor_leader", Text("Subcontractor's leader", "分包单位项目负责人"), longest=64, secondary=True),
    Label("subcontracted_work", Text("Subcontracted work", "分包内容"), secondary=True),
    Label(
        "test_client",
        Text("Tests commissioned by", "检测委托单位"),
        hint=Text("Blank means the owner", "不填时为建设单位"),
        secondary=True,
    ),
    WORK_BASIS,
)
TIME_ZONE = Label("time_zone", Text("Time zone", "时区"), default="Asia/Shanghai", secondary=True)
HANDOVER_FIELDS = (
    Day("handed_over_on", Text("Handed over on", "竣工移交日期"), secondary=True),
    Number(
        "periodic_years",
        Text("Years to the first periodic inspection", "首次定期检查年限"),
        "",
        "1",
        "10",  # GB 50702 3.1.8
        whole=True,
        default="10",
        secondary=True,
    ),
    Day("periodic_done_on", Text("First periodic inspection made on", "首次定期检查完成日期"), secondary=True),
)
EDITABLE_FIELDS = (NAME, *PARTIES, *FORM_HEAD_FIELDS, TIME_ZONE, *HANDOVER_FIELDS)
PROJECT_FIELDS = (CODE, NAME, *PARTIES, *FORM_HEAD_FIELDS, TIME_ZONE)
ROLE = Choice("role", Text("Role", "角色"), ROLES, required=True)
ROLE_FIELDS = (USER_NAME, ROLE)


class Project(Versioned, Table):
    __tablename__ = "projects"

    id: Mapped[int] = mapped_column(primary_key=True)
    code: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    owner: Mapped[str | None]
    contractor: Mapped[str | None]
    supervision_firm: Mapped[str | None]
    design_firm: Mapped[str | None]
    testing_lab: Mapped[str | None]
    project_leader: Mapped[str | None]
    technical_leader: Mapped[str | None]
    quality_leader: Mapped[str | None]
    subcontractor: Mapped[str | None]
    subcontractor_leader: Mapped[str | None]
    subcontracted_work: Mapped[str | None]
    test_client: Mapped[str | None]
    work_basis: Mapped[str | None]
    time_zone: Mapped[str]
    is_demo: Mapped[bool]
    """Its pages and records say that the data are invented."""
    handed_over_on: Mapped[date | None]
    periodic_years: Mapped[int] = mapped_column(default=10, server_default="10")
    periodic_done_on: Mapped[date | None]
    created_at: Mapped[datetime] = mapped_column(default=now)

    @property
    def periodic_due_on(self) -> date | None:
        start = self.handed_over_on
        if start is None or self.periodic_done_on:
            return None
        return date(
            start.year + self.periodic_years, start.month, 28 if (start.month, start.day) == (2, 29) else start.day
        )

    def local_time(self, moment: datetime) -> str:
        return f"{moment.astimezone(ZoneInfo(self.time_zone)):%Y-%m-%d %H:%M}"

    def local_day(self, moment: datetime) -> date:
        return moment.astimezone(ZoneInfo(self.time_zone)).date()

    def today(self) -> date:
        return self.local_day(now())


def create_project(database: Database, user: User, typed: Typed, *, is_demo: bool = False) -> Project:
    """An administrator creates it, and becomes its manager."""
    if not user.is_admin:
        raise ForbiddenError
    values = _parse(PROJECT_FIELDS, typed)
    with action(database, "project.create", user.id) as act:
        act.enter(INSTALLATION_CHAIN)  # so that two cannot take one code
        if find_project(act.session, values["code"]):
            raise CODE.refuse(Text("{code} is taken", "{code}已被使用"), code=quoted(values["code"]))
        project = Project(**values, is_demo=is_demo)
        act.session.add(project)
        act.session.flush()
        act.enter(project.id)
        act.session.add(ProjectRole(project_id=project.id, user_id=user.id, role="manager"))
    return project


def edit_project(database: Database, user: User, project_id: int, typed: Typed, version: int | None = None) -> None:
    with action(database, "project.edit", user.id) as act:
        enter_project(act, user, project_id, Permission.MANAGE)
        act.session.get_one(Project, project_id).edit(version, _parse(EDITABLE_FIELDS, typed))


def grant_role(database: Database, user: User, project_id: int, typed: Typed) -> None:
    with action(database, "role.grant", user.id) as act:
        enter_project(act, user, project_id, Permission.MANAGE)
        act.session.merge(ProjectRole(project_id=project_id, **_role_key(act.session, typed)))


def withdraw_role(database: Database, user: User, project_id: int, typed: Typed) -> None:
    with action(database, "role.withdraw", user.id) as act:
        enter_project(act, user, project_id, Permission.MANAGE)
        held = act.session.get(ProjectRole, {"project_id": project_id, **_role_key(act.session, typed)})
        managers = act.session.scalars(select(ProjectRole).filter_by(project_id=project_id, role="manager")).all()
        if [each for each in managers if not each.user.disabled_at] == [held]:
            raise ROLE.refuse(Text("a project keeps at least one manager", "工程至少应保留一名项目管理员"))
        if held:
            act.session.delete(held)


def list_projects(database: Database, user: User) -> Sequence[Project]:
    mine = select(ProjectRole.project_id).filter_by(user_id=user.id)
    with database.read() as session:
        return session.scalars(select(Project).where(Project.id.in_(mine)).order_by(Project.id.desc())).all()


def get_project(
    database: Database, user: User, project_id: int, permission: Permission = Permission.VIEW
) -> tuple[Project, Rights]:
    with database.read() as session:
        rights = require(session, user, project_id, permission)
        return session.get_one(Project, project_id), rights


def find_project(session: Session, code: str) -> Project | None:
    return session.scalar(select(Project).filter_by(code=code))


def _parse(fields: Sequence[Field], typed: Typed) -> Values:
    values = parse_values(fields, typed)
    if values["time_zone"] != TIME_ZONE.default and values["time_zone"] not in available_timezones():
        problem = Text("{zone} is not a zone such as Asia/Shanghai", "{zone}不是有效时区，格式如 Asia/Shanghai")
        raise TIME_ZONE.refuse(problem, zone=quoted(values["time_zone"]))
    return values


def _role_key(session: Session, typed: Typed) -> dict[str, object]:
    values = parse_values(ROLE_FIELDS, typed)
    return {"user_id": user_named(session, values["name"]).id, "role": values["role"]}
