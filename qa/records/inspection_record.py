"""The report of one inspection, for any check."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from qa.checks.result import Finding, Verdict
from qa.checks.standards import DESIGN, UNCONFIRMED_NOTE, Standard
from qa.checks.tables import ReadingTable, TableRow, computed_values, stated_values
from qa.checks.text import COLON, EMPTY, SEMICOLON, Text, listed
from qa.records import blocks
from qa.records.blocks import NUMBER, REMARK, Block, Box, Row, Tone
from qa.records.content import RecordContent

SIGNATORIES = (
    Text("Tested by", "检验人"),
    Text("Checked by", "校核人"),
    Text("Supervising engineer", "专业监理工程师"),
)
DECISION_RULE = Text(
    "Results are compared unrounded with the limits of the clauses cited (GB/T 8170), with no allowance for the"
    " uncertainty of measurement. Figures are rounded for display only.",
    "按所列条文的限值，采用全数值比较法（GB/T 8170）判定，不计测量不确定度；表中数值经修约后显示。",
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


def render_record(content: RecordContent, language: str, fetch: Callable[[int], bytes] | None = None) -> bytes:
    """As a draft. `fetch` gives a photo by its attachment's id."""
    from qa.records.rendering import render  # reportlab loads when first used

    return render(report_snapshot(content), language, None, fetch, printed_at=content.printed_at).pdf


def report_snapshot(content: RecordContent, **data: object) -> Block:
    name = content.check.title
    title = name + Text(": inspection record", "记录" if name.zh.endswith("验") else "检验记录")
    return inspection_snapshot(content, title, _head(content), SIGNATORIES, **data)


def inspection_snapshot(
    content: RecordContent, title: Text, head: Block, signers: Sequence[Text], **data: Any
) -> Block:
    """Its limits, readings, working and verdict, under any head."""
    check, result = content.check, content.result
    body = [
        head,
        *blocks.section(Text("Requirements and conditions", "设计要求及试验条件"), _parameters(content)),
        *blocks.section(Text("Readings", "检验数据"), *_readings(content.table)),
        *blocks.section(
            Text("Working and assessment", "计算与评定"),
            blocks.boxes(*blocks.in_twos(computed_values(result.values.values())), label_share=0.5),
            *([blocks.GAP] if result.values else []),
            findings_table(result.findings),
            *map(blocks.chart, result.charts),
        ),
        *content.figures,
        *blocks.section(blocks.NOTES, _remarks(content)),
        _conclusion(content),
    ]
    return blocks.record(
        title,
        Text.of(" · ").join(filter(None, (Text.of(content.head.number), content.head.subject))),
        content.verdict,
        body,
        blocks.signers(signers),
        is_demo=content.head.is_demo,
        rules=f"{check.kind} v{check.version}",
        kind=check.kind,
        rule_version=check.version,
        params=dict(content.params),
        result=result.to_dict(),
        **data,
    )


def cited(standards: Iterable[Standard]) -> Text:
    return SEMICOLON.join(
        each.code
        if each is DESIGN
        else Text("{code}, {title}", "《{title}》{code}").format(code=each.code, title=each.title)
        for each in dict.fromkeys(standards)
    )


def findings_table(findings: Iterable[Finding]) -> Block:
    headings = (
        Text("Item", "检验项目"),
        Text("Working", "计算及实测结果"),
        Text("Requirement", "规定要求"),
        Text("Clause", "条文"),
        Text("Result", "判定"),
    )
    rows = (
        Row((each.heading, each.working, each.limit, each.clause.citation, each.status), "good" if each.met else "bad")
        for each in findings
    )
    return blocks.table(headings, rows, (18, 32, 20, 19, 11), left=range(4))


def _head(content: RecordContent) -> Block:
    head = content.head
    pairs: list[Box] = [
        (Text("Owner", "建设单位"), head.owner),
        (Text("Contractor", "施工单位"), head.contractor),
        (Text("Supervision", "监理单位"), head.supervision_firm),
        (Text("Designer", "设计单位"), head.design_firm),
        (Text("Commissioned by", "委托单位"), head.client),
        (Text("Testing lab", "检测单位"), head.testing_lab),
        (Text("Inspection", "检验编号"), head.number),
        (Text("Date of test", "检验日期"), head.tested_on),
        (Text("Quantity represented", "代表数量"), head.represents),
        (Text("Witness", "见证人"), head.witness),
        *head.more,
    ]
    return blocks.boxes(
        [(Text("Project", "工程名称"), head.project)],
        [(Text("Subject", "检验对象及部位"), head.subject)],
        *blocks.in_twos(pairs),
        [(Text("Instrument", "仪器设备"), head.instrument)],
        [(Text("Standards", "检验依据"), cited(content.result.standards))],
        [(Text("Decision rule", "判定规则"), DECISION_RULE)],
    )


def _parameters(content: RecordContent) -> Block:
    check = content.check
    pairs: list[Box] = [
        (label, value or content.known.get(param.name))
        for param in check.params_for(content.params)
        for label, value in stated_values([param], content.params, keep=check.report_items)
    ]
    return blocks.boxes(*blocks.in_twos(pairs), label_share=0.5)


def _readings(table: ReadingTable) -> list[Block]:
    if not table.is_wide:
        rows = (Row((str(row.number or "—"), *row.cells, row.remark), _tone(row)) for row in table.rows)
        return [blocks.table([NUMBER, *table.headings, REMARK], rows)]
    parts = []
    for row in table.rows:
        caption = Text("No. ", "序号 ") + str(row.number or "—") + (COLON + row.remark if row.remark else EMPTY)
        parts.append(blocks.caption(caption, _tone(row)))
        parts.append(blocks.boxes(*blocks.in_twos(table.pairs(row)), label_share=0.68, tone=_tone(row)))
    return parts


def _tone(row: TableRow) -> Tone:
    return "void" if row.number is None else row.mark


def _remarks(content: RecordContent) -> Block:
    result = content.result
    remarks = [note.clause.citation + COLON + note.text for note in result.notes] + list(content.remarks)
    return blocks.notes(remarks + ([UNCONFIRMED_NOTE] if result.is_unconfirmed else []))


def _conclusion(content: RecordContent) -> Block:
    result, verdict = content.result, content.verdict
    warnings = sum(finding.force == "should" and not finding.met for finding in result.findings)
    lines = [
        _CONCLUSIONS[verdict] if verdict is result.verdict else EMPTY,
        *content.cautions,
        Text("To do: ", "待办：") + listed(result.missing, most=6) if result.missing else EMPTY,
        Text(f"Warnings in the working: {warnings}.", f"另有 {warnings} 项提示，见“计算与评定”。")
        if warnings
        else EMPTY,
    ]
    return blocks.verdict(Text("Verdict", "检验结论"), verdict.label, lines, is_good=verdict is Verdict.PASS)
