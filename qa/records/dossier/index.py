"""A dossier's index (卷内目录): what is missing, and then every file."""

from collections.abc import Sequence
from itertools import groupby

from qa.checks.text import Text
from qa.records import blocks
from qa.records.blocks import NUMBER, REMARK, Block, Row
from qa.records.dossier.contents import Entry
from qa.records.dossier.requirements import STATES, Requirement
from qa.records.forms import heads
from qa.records.rendering import render_listing
from qa.records.workbook import Sheet, write_workbook
from qa.site.projects import CODE, NAME, Project
from qa.site.tables import now

_TITLE = Text("Index of the handover dossier", "竣工资料卷内目录")
_SUBJECT, _FILE, _DAY = Text("Subject", "对象"), Text("File", "文件"), Text("Date", "日期")
_NAME = Text("Title", "题名")
_NEEDED = (_SUBJECT, Text("Document", "应有资料"), Text("Clause", "依据"), Text("Detail", "情况"))
_NOTES = (
    Text(
        "SHA256SUMS holds every file's checksum. Check them with: sha256sum -c SHA256SUMS",
        "SHA256SUMS 记录每个文件的校验值，可用 sha256sum -c SHA256SUMS 核对。",
    ),
    Text(
        "Each record is the very file that was signed. Its QR code leads to the page that verifies it.",
        "各记录均为签署时的原文件，扫描其二维码可验证真伪。",
    ),
    Text(
        "authority.crt is the installation's own certificate authority, which is not a licensed one.",
        "authority.crt 为本系统自建的证书颁发机构，不属于依法设立的电子认证服务机构。",
    ),
)


def index_pdf(project: Project, entries: Sequence[Entry], needed: Sequence[Requirement], language: str) -> bytes:
    missing = sum(each.state == "missing" for each in needed)
    body = [
        blocks.boxes(
            [(NAME.label, project.name)],
            [(CODE.label, project.code), (Text("Compiled", "编制时间"), project.local_time(now()))],
            heads.stated(project, "owner", "contractor"),
            heads.stated(project, "supervision_firm", "design_firm"),
        ),
        blocks.verdict(
            Text("Documents", "资料情况"),
            Text("Incomplete", "不齐全") if missing else Text("None missing", "无缺项"),
            [summary(len(entries), needed)],
            is_good=not missing,
        ),
        *blocks.section(Text("Required, and still missing", "应有而尚缺的资料"), _needed(needed, "missing")),
        *blocks.section(Text("Not kept in SiteQA: add by hand", "需另行归档的资料"), _needed(needed, "by-hand")),
    ]
    for sort, run in groupby(enumerate(entries, start=1), lambda pair: pair[1].sort):
        rows = (Row((str(n), each.title, each.subject, each.day, each.remark, each.path)) for n, each in run)
        headings = (NUMBER, _NAME, _SUBJECT, _DAY, REMARK, _FILE)
        body += blocks.section(sort, blocks.table(headings, rows, (6, 25, 20, 10.5, 11, 28), left=(1, 2, 5)))
    body += blocks.section(blocks.NOTES, blocks.notes(_NOTES))
    return render_listing(_TITLE, Text.of(f"{project.code} · ") + _TITLE, body, language, is_demo=project.is_demo)


def index_workbook(project: Project, entries: Sequence[Entry], needed: Sequence[Requirement], language: str) -> bytes:
    """The same as lists to sort and search, with the requirements that are met too."""
    files = Sheet(
        Text("Files", "卷内目录"),
        (NUMBER, Text("Sort", "类别"), _NAME, _SUBJECT, _DAY, REMARK, _FILE),
        [
            (n, each.sort, each.title, each.subject, each.day, each.remark, each.path)
            for n, each in enumerate(entries, 1)
        ],
    )
    required = Sheet(
        Text("Requirements", "资料核查"),
        (Text("State", "状态"), *_NEEDED),
        [(STATES[each.state], *_cells(each)) for each in needed],
    )
    return write_workbook(project, [files, required], language)


def summary(file_count: int, needed: Sequence[Requirement]) -> Text:
    missing, by_hand = (sum(each.state == state for each in needed) for state in ("missing", "by-hand"))
    return Text(
        f"Files: {file_count}. Required and still missing: {missing}. To add by hand: {by_hand}.",
        f"共 {file_count} 个文件；应有而尚缺 {missing} 项，需另行归档 {by_hand} 项。",
    )


def _cells(requirement: Requirement) -> tuple[Text, ...]:
    return requirement.subject, requirement.what, requirement.clause, requirement.detail


def _needed(needed: Sequence[Requirement], state: str) -> Block:
    chosen = enumerate((each for each in needed if each.state == state), start=1)
    rows = (Row((str(n), *_cells(each))) for n, each in chosen)
    return blocks.table((NUMBER, *_NEEDED), rows, (6, 22, 24, 22, 26), left=(1, 2, 3, 4))
