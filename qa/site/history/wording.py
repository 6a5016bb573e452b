"""Audit entries in words."""

from collections.abc import Mapping, Sequence

from qa.checks.fields import Choice, Field, Label, Option
from qa.checks.tables import shown, stated_values
from qa.checks.text import COLON, COMMA, EMPTY, SEMICOLON, Text
from qa.site import registers
from qa.site.batches import BATCH_FIELDS
from qa.site.design import DRAWING
from qa.site.editing import NOTE
from qa.site.inspections.opening import DETAIL_FIELDS, REASON
from qa.site.instruments import CALIBRATION_FIELDS
from qa.site.lots.forming import LOT_FIELDS
from qa.site.members import MEMBER_FIELDS
from qa.site.nonconformities import CLOSING_FIELDS
from qa.site.projects import EDITABLE_FIELDS, ROLE
from qa.site.samples import SEAL
from qa.site.signing.tables import RECORD_STATUS
from qa.site.tables import JsonObject

TITLES = {
    "batch.attach": Text("Certificates added", "上传质量证明文件"),
    "batch.edit": Text("Batch edited", "修改材料批"),
    "batch.log": Text("Batch logged", "登记材料批"),
    "batch.reject": Text("Batch rejected", "拒收材料批"),
    "batch.release": Text("Batch released", "放行材料批"),
    "calculation.state": Text("Calculation stated", "填写承载力计算"),
    "calculation.withdraw": Text("Calculation withdrawn", "撤回承载力计算"),
    "design.revise": Text("Design assumptions stated", "填写或修订设计假定"),
    "import.approve_withdrawal": Text("Withdrawal of an import approved", "批准撤销导入"),
    "import.refuse_withdrawal": Text("Withdrawal of an import refused", "驳回撤销导入"),
    "import.withdraw": Text("Import withdrawn, or its withdrawal requested", "撤销导入或申请撤销"),
    "inspection.amend": Text("Inspection amended", "修改检验"),
    "inspection.judge_by_new_rules": Text("Checked against a new rule version", "按新版规则复核"),
    "inspection.open": Text("Inspection opened", "新建检验"),
    "instrument.add": Text("Instrument added", "登记仪器"),
    "instrument.calibrate": Text("Calibration recorded", "登记检定（校准）"),
    "lot.accept": Text("Lot accepted", "检验批验收合格"),
    "lot.add_photos": Text("Photos added", "上传隐蔽工程照片"),
    "lot.approve_covering": Text("Covering approved", "同意隐蔽"),
    "lot.create": Text("Lot formed", "划分检验批"),
    "lot.draw": Text("Sample locations drawn", "随机抽取测点"),
    "lot.edit": Text("Lot edited", "修改检验批"),
    "lot.reject": Text("Lot rejected", "检验批不予验收"),
    "member.add": Text("Member added", "添加构件"),
    "nonconformity.close": Text("Nonconformity closed", "关闭不合格项"),
    "project.create": Text("Project created", "创建工程"),
    "project.edit": Text("Project edited", "修改工程信息"),
    "reading.add": Text("Reading added", "录入读数"),
    "reading.add_photo": Text("Photo of a reading added", "上传读数照片"),
    "reading.approve_void": Text("Voiding approved", "批准作废"),
    "reading.refuse_void": Text("Voiding refused", "驳回作废申请"),
    "reading.void": Text("Reading voided, or its voiding requested", "作废读数或申请作废"),
    "readings.receive": Text("Readings received from a tablet", "平板同步读数"),
    "readings.upload": Text("Readings imported", "导入读数"),
    "recheck.prepare": Text("Re-check prepared", "编制设计复核"),
    "record.find_stale": Text("Signature refused, as the data had changed", "数据已变动，未予签署"),
    "record.prepare": Text("Record prepared and signed", "编制并签署记录"),
    "record.reopen": Text("Record opened for correction", "发起更正"),
    "record.return": Text("Record returned", "退回记录"),
    "record.sign": Text("Record signed", "签署记录"),
    "record.withdraw": Text("Record withdrawn", "撤回记录"),
    "role.grant": Text("Role given", "分配角色"),
    "role.withdraw": Text("Role withdrawn", "撤销角色"),
    "sample.record": Text("Sample recorded", "见证取样"),
    "schedule.import": Text("Member schedule imported", "导入构件表"),
    "user.add": Text("Account added", "添加账户"),
}

_FILE = Label("file_name", Text("File", "文件"))
_DECISION = Choice(
    "decision",
    Text("Decision", "结论"),
    (*registers.BATCH_STATUS.options, *registers.LOT_STATUS.options, Option("approved", Text("Approved", "已批准"))),
)
_DECIDED = (_DECISION, Label("decision_note", NOTE.label))
# By table: what its rows are called, and which of their columns a reader cares for.
_TOLD: dict[str, tuple[Text, Sequence[Field]]] = {
    "amendments": (Text("Amendment", "修改"), (REASON,)),
    "batches": (Text("Batch", "材料批"), (*BATCH_FIELDS, *_DECIDED)),
    "calibrations": (Text("Calibration", "检定"), CALIBRATION_FIELDS),
    "design_revisions": (Text("Revision", "设计假定"), (DRAWING,)),
    "documents": (Text("Attachment", "附件"), (_FILE,)),
    "inspections": (Text("Inspection", "检验"), (registers.KIND, registers.VERDICT, *DETAIL_FIELDS)),
    "lots": (Text("Lot", "检验批"), (*LOT_FIELDS, *_DECIDED)),
    "members": (Text("Member", "构件"), MEMBER_FIELDS),
    "nonconformities": (Text("Nonconformity", "不合格项"), CLOSING_FIELDS),
    "project_roles": (EMPTY, (ROLE,)),
    "projects": (Text("Project", "工程"), EDITABLE_FIELDS),
    "record_steps": (EMPTY, (Label("comment", NOTE.label),)),
    "records": (Text("Record", "记录"), (RECORD_STATUS, REASON, Label("reopened_for", REASON.label))),
    "samples": (Text("Sample", "试样"), (SEAL,)),
    "uploads": (Text("Import", "导入"), (_FILE,)),
    "void_requests": (Text("Request to void", "作废申请"), (REASON, *_DECIDED)),
    "voids": (Text("Voided", "作废"), (REASON,)),
}
_NEW_WITHOUT_FIELDS = ("nonconformities",)


def title(action: str) -> Text:
    return TITLES.get(action) or Text.of(action)


def line(change: JsonObject, columns: Sequence[Field], user_names: Mapping[int, str]) -> Text:
    """Empty where there is nothing for a reader. `columns` are those of a reading's check."""
    table = change["table"]
    if "rows" in change:
        many = {"readings": Text("{n} readings", "{n} 条读数"), "voids": Text("{n} voided", "作废 {n} 条")}
        return many.get(table, EMPTY).format(n=len(change["rows"]))
    row = change["row"]
    if table == "readings":
        values = _pairs(columns, row["values"]) or COMMA.join(f"{name} {each}" for name, each in row["values"].items())
        return Text("Reading {n}", "第 {n} 条读数").format(n=row["number"]) + COLON + values
    if table not in _TOLD:
        return EMPTY
    noun, fields = _TOLD[table]
    told = _updates(fields, row, change.get("was", {})) if change["change"] == "update" else _pairs(fields, row)
    if not told and not (change["change"] == "insert" and table in _NEW_WITHOUT_FIELDS):
        return EMPTY
    name = user_names.get(row["user_id"]) if table == "project_roles" else row.get("name") or row.get("number")
    heading = Text.of(" ").join(filter(None, (noun, str(name or ""))))
    return COLON.join(filter(None, (heading, told)))


def _pairs(fields: Sequence[Field], row: JsonObject) -> Text:
    given = [field for field in fields if row.get(field.name) is not None and field.name not in ("name", "number")]
    return SEMICOLON.join(label + " " + value for label, value in stated_values(given, row))


def _updates(fields: Sequence[Field], row: JsonObject, was: JsonObject) -> Text:
    def change(field: Field) -> Text:
        old, new = (EMPTY if each[field.name] is None else shown(field, each[field.name]) for each in (was, row))
        return field.caption + " " + (old + " → " if old else EMPTY) + (new or "—")

    return SEMICOLON.join(change(field) for field in fields if field.name in was)
