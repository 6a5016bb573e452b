"""Writes a dossier, one file at a time, from one moment of the database."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO
from zipfile import ZipFile

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.text import EMPTY, Text
from qa.records.dossier.contents import Entry, Stored, stored_files
from qa.records.dossier.requirements import Requirement, requirements_of
from qa.records.file_names import safe_name
from qa.site.access import Permission, require
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.projects import Project
from qa.site.registers import REGISTERS
from qa.site.signing.keys import Authority

Write = Callable[[str, bytes], object]
"""Takes a path, with forward slashes, and the content."""
_REGISTERS, _OTHER = Text("Registers", "台账"), Text("Other", "其他")


@dataclass(frozen=True)
class Dossier:
    project: Project
    entries: Sequence[Entry]
    requirements: Sequence[Requirement]
    altered: Sequence[Entry] = ()
    """Left out, because they are no longer what was stored."""


def preview_dossier(database: Database, user: User, project_id: int) -> Dossier:
    """Its stored files and its requirements, without reading the files."""
    with database.read() as session:
        project = _project(session, user, project_id)
        needed = requirements_of(session, project)
        return Dossier(project, [each.entry for each in stored_files(session, project, needed)], needed)


def zip_dossier(database: Database, user: User, project_id: int, language: str, output: IO[bytes]) -> str:
    """Returns a name for the archive. Nearly all in it is compressed already, so it is only stored."""
    with database.read() as session, ZipFile(output, "w") as archive:
        project = _project(session, user, project_id)
        write_dossier(session, project, language, archive.writestr)
        return safe_name(f"{project.code}-{Text('dossier', '竣工资料').to(language)}", ".zip")


def write_dossier(session: Session, project: Project, language: str, write: Write) -> Dossier:
    """The checksums come last, so a dossier that has them is whole."""
    from qa.records.dossier.index import index_pdf, index_workbook  # reportlab and openpyxl load when first used

    sums, entries, altered, needed = [], [], [], requirements_of(session, project)

    def put(path: str, content: bytes) -> None:
        write(path, content)
        sums.append(f"{hashlib.sha256(content).hexdigest()}  {path}\n")

    for stored in stored_files(session, project, needed):
        if (content := _intact(session, stored)) is None:
            altered.append(stored.entry)
        else:
            put(stored.entry.path, content)
            entries.append(stored.entry)
    for entry, content in _made_now(session, project, language):
        put(entry.path, content)
        entries.append(entry)
    requirements = [*(_lost(project, each) for each in altered), *needed]
    put("index.pdf", index_pdf(project, entries, requirements, language))
    put("index.xlsx", index_workbook(project, entries, requirements, language))
    write("SHA256SUMS", "".join(sums).encode())
    return Dossier(project, entries, requirements, altered)


def _project(session: Session, user: User, project_id: int) -> Project:
    require(session, user, project_id, Permission.VIEW)
    return session.get_one(Project, project_id)


def _intact(session: Session, stored: Stored) -> bytes | None:
    content = session.scalar(stored.content)
    return content if isinstance(content, bytes) and hashlib.sha256(content).hexdigest() == stored.sha256 else None


def _lost(project: Project, entry: Entry) -> Requirement:
    why = Text(
        "altered in the database, so left out; run siteqa verify",
        "数据库中的文件已被改动，未收入；请运行 siteqa verify",
    )
    return Requirement(EMPTY, entry.subject, entry.title, "missing", why, ("project", project.id))


def _made_now(session: Session, project: Project, language: str) -> Iterator[tuple[Entry, bytes]]:
    from qa.records.workbook import register_workbook

    for name, register in REGISTERS.items():
        rows = session.scalars(register.rows.where(register.table.project_id == project.id).order_by(register.table.id))
        entry = Entry(f"registers/{name}.xlsx", _REGISTERS, register.title, day=str(project.today()))
        yield entry, register_workbook(register, project, rows.all(), language)
    if certificates := session.scalars(select(Authority.certificate).order_by(Authority.id)).all():
        yield Entry("authority.crt", _OTHER, Text("The signatures' authority", "签名根证书")), b"".join(certificates)
