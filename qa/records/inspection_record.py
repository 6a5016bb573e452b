"""The A4 record of one inspection, for any check."""

from typing import Any

from reportlab.lib.colors import black
from reportlab.platypus import Flowable, KeepTogether, Spacer

from qa import __version__
from qa.checks.result import Verdict
from qa.checks.standards import DESIGN, UNCONFIRMED_NOTE
from qa.checks.tables import computed_values, stated_values
from qa.checks.text import COLON, EMPTY, SEMICOLON, Text, listed
from qa.records.chart import draw_chart
from qa.records.content import RecordContent
from qa.records.layout import CENTRE, GREY, RED, RIGHT, SHADE, Layout

SIGNATORIES = (
    Text("Tested by", "检验人"),
    Text("Checked by", "复核人"),
    Text("Supervising engineer", "专业监理工程师"),
)
_CONCLUSIONS = {
    Verdict.PASS: Text("The readings meet the requirements above.", "所检项目符合上述依据的要求。"),
    Verdict.FAIL: Text("The readings do not meet the requirements above.", "所检项目不符合上述依据的要求。"),
    Verdict.RETEST: Text(
        "A retest is needed. This record accepts nothing.", "应进行复验，本记录不得作为验收合格的依据。"
    ),
    Verdict.INCOMPLETE: Text(
        "No verdict can be given yet. This record accepts nothing.",
        "数据不足，尚不能判定，本记录不得作为验收合格的依据。",
    ),
}


def render_record(content: RecordContent, language: str) -> bytes:
    layout, head = Layout(language), content.head
    title = content.check.title + Text(": inspection record", "检验记录")
    story = [
        layout.paragraph(title, 16, CENTRE, spaceAfter=3),
        *(
            [layout.paragraph(Text("Demonstration: the data are invented", "演示用虚构数据"), 9, CENTRE, RED)]
            if head.is_demo
            else []
        ),
        layout.paragraph(Text("No. ", "编号：") + (head.number or "_" * 24), align=RIGHT, spaceBefore=3, spaceAfter=3),
        _head(layout, content),
        *_parameters(layout, content),
        *_readings(layout, content),
        *_working(layout, content),
        *_remarks(layout, content),
        _conclusion(layout, content),
    ]
    printed = Text("Valid once signed", "签字后有效") + f" · {content.printed_at} · SiteQA {__version__}"
    rules = f" · {content.check.kind} v{content.check.version}"
    return layout.build(story, title, Text.of(f"{head.number} · " if head.number else "") + printed + rules)


def _head(layout: Layout, content: RecordContent) -> Flowable:
    head = content.head
    basis = SEMICOLON.join(
        each.code
        if each is DESIGN
        else Text("{code}, {title}", "《{title}》{code}").format(code=each.code, title=each.title)
        for each in content.result.standards
    )
    return layout.boxes(
        [
            (Text("Owner", "建设单位"), head.owner),
            (Text("Contractor", "施工单位"), head.contractor),
            (Text("Supervision", "监理单位"), head.supervision_firm),
            (Text("Designer", "设计单位"), head.design_firm),
            (Text("Testing lab", "检测单位"), head.testing_lab),
            (Text("Date of test", "检验日期"), head.tested_on),
            (Text("Instrument", "仪器设备"), head.instrument),
            (Text("Witness", "见证人"), head.witness),
            *head.more,
        ],
        wide=[
            (Text("Project", "工程名称"), head.project),
            (Text("Subject", "检验对象及部位"), head.subject),
            (Text("Standards", "检验依据"), basis),
        ],
    )


def _parameters(layout: Layout, content: RecordContent) -> list[Flowable]:
    pairs = stated_values(content.check.params_for(content.params), content.params, keep=content.check.report_items)
    return (
        [*layout.section(Text("Requirements and conditions", "设计要求及试验条件")), layout.boxes(pairs)]
        if pairs
        else []
    )


def _readings(layout: Layout, content: RecordContent) -> list[Flowable]:
    table = content.table
    if not table.rows:
        return []
    section = layout.section(Text("Readings", "检验数据"))
    if table.is_wide:
        for row in table.rows:
            colour = {"good": black, "bad": RED, "unused": GREY}[row.mark]
            caption = Text("No. ", "序号 ") + str(row.number or "—") + (COLON + row.remark if row.remark else EMPTY)
            section.append(layout.paragraph(caption, colour=colour, spaceBefore=3, spaceAfter=2, keepWithNext=True))
            section.append(layout.boxes(table.pairs(row), shares=(34, 16), struck=row.number is None))
        return section
    headings = [Text("No.", "序号"), *table.headings, Text("Remark", "备注")]
    texts = [[Text.of(str(row.number or "—")), *row.cells, row.remark] for row in table.rows]
    size_pt = 8.5 if len(headings) <= 10 else 7
    rows: list[list[Any]] = [[layout.heading(heading, size_pt) for heading in headings]]
    for row, cells in zip(table.rows, texts, strict=True):
        colour = {"good": black, "bad": RED, "unused": GREY}[row.mark]
        struck = [row.number is None and 0 < column < len(cells) - 1 for column in range(len(cells))]
        rows.append(
            [layout.paragraph(cell, size_pt, CENTRE, colour, each) for cell, each in zip(cells, struck, strict=True)]
        )
    padding = [(f"{side}PADDING", (0, 1), (-1, -1), 2) for side in ("TOP", "BOTTOM")]
    grid = layout.grid(rows, layout.fitted_shares(headings, texts), *padding, header=True)
    return [*section, grid]


def _working(layout: Layout, content: RecordContent) -> list[Flowable]:
    result = content.result
    headings = (
        Text("Item", "检验项目"),
        Text("Working", "计算及实测结果"),
        Text("Requirement", "规定要求"),
        Text("Clause", "条文"),
        Text("Result", "判定"),
    )
    rows = [[layout.paragraph(heading, align=CENTRE) for heading in headings]]
    for finding in result.findings:
        cells = [
            layout.paragraph(text, 8)
            for text in (finding.heading, finding.working, finding.limit, finding.clause.citation)
        ]
        rows.append([*cells, layout.paragraph(finding.status, 8, CENTRE, black if finding.met else RED)])
    parts = layout.section(Text("Working and assessment", "计算与评定"))
    if result.values:
        parts += [layout.boxes(computed_values(result.values.values())), Spacer(0, 5)]
    parts.append(layout.grid(rows, (18, 33, 20, 18, 11), header=True))
    for chart in result.charts:
        parts += [Spacer(0, 5), draw_chart(chart, layout.language)]
    return parts


def _remarks(layout: Layout, content: RecordContent) -> list[Flowable]:
    result = content.result
    remarks = [note.clause.citation + COLON + note.text for note in result.notes] + list(content.remarks)
    remarks.append(
        Text("Values are compared unrounded (GB/T 8170).", "判定采用全数值比较法（GB/T 8170），表中数值经修约后显示。")
    )
    remarks += [UNCONFIRMED_NOTE] if result.is_unconfirmed else []
    lines = [layout.paragraph(Text.of(f"{number}. ") + text, 8) for number, text in enumerate(remarks, start=1)]
    return [*layout.section(Text("Notes", "说明")), *lines]


def _conclusion(layout: Layout, content: RecordContent) -> Flowable:
    result = content.result
    colour = black if result.verdict is Verdict.PASS else RED
    warnings = sum(finding.force == "should" and not finding.met for finding in result.findings)
    lines = [
        _CONCLUSIONS[result.verdict],
        *content.cautions,
        Text("To do: ", "待办：") + listed(result.missing, most=6) if result.missing else EMPTY,
        Text(f"Warnings in the working: {warnings}.", f"另有 {warnings} 项提示，见“计算与评定”。")
        if warnings
        else EMPTY,
    ]
    row = [
        layout.paragraph(Text("Verdict", "检验结论"), 10, CENTRE),
        layout.paragraph(result.verdict.label, 15, CENTRE, colour),
        [layout.paragraph(line) for line in lines if line],
    ]
    padding = [(f"{side}PADDING", (0, 0), (-1, -1), 9) for side in ("TOP", "BOTTOM")]
    return KeepTogether(
        [
            Spacer(0, 9),
            layout.grid([row], (19, 22, 59), ("BACKGROUND", (0, 0), (0, 0), SHADE), *padding),
            layout.signatures(SIGNATORIES),
            layout.paragraph(Text("— End of record —", "—— 以下空白 ——"), align=CENTRE, colour=GREY, spaceBefore=7),
        ]
    )
