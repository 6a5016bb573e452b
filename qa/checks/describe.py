"""A check's declaration as JSON data, for the command line and the API reference."""

from collections.abc import Iterable
from typing import Any

from qa.checks.declaration import Check
from qa.checks.fields import Choice, Field, Flag, Number


def describe(check: Check) -> dict[str, Any]:
    return {
        "kind": check.kind,
        "title": check.title.en,
        "title_zh": check.title.zh,
        "summary": check.summary.en,
        "summary_zh": check.summary.zh,
        "version": check.version,
        "clauses": [{"standard": each.standard.code.en, "clause": each.number} for each in check.clauses],
        "params": [_describe_field(field) for field in check.params],
        "columns": [_describe_field(field) for field in check.columns],
    }


def _describe_field(field: Field) -> dict[str, Any]:
    described: dict[str, Any] = {
        "name": field.name,
        "type": field.widget,
        "label": field.label.en,
        "label_zh": field.label.zh,
        "required": field.required,
        "default": field.default,
    }
    if isinstance(field, Number):
        described |= {"unit": field.unit, "plausible": [float(field.low), float(field.high)]}
    if isinstance(field, Choice):
        described |= {"unit": field.unit, "options": [option.value for option in field.options]}
    return described


def json_schema(fields: Iterable[Field]) -> dict[str, Any]:
    fields = list(fields)
    required = [field.name for field in fields if field.required and not field.excused_by]
    schema = {
        "type": "object",
        "properties": {each.name: _property(each) for each in fields},
        "additionalProperties": False,
    }
    return schema | ({"required": required} if required else {})


def _property(field: Field) -> dict[str, Any]:
    described: dict[str, Any] = {"description": f"{field.caption.en} · {field.label.zh}", "type": "string"}
    if isinstance(field, Number):
        low = 0 if field.zero_allowed else float(field.low)
        described |= {"type": ["number", "string"], "minimum": low, "maximum": float(field.high)}
    elif isinstance(field, Choice):
        described["enum"] = [option.value for option in field.options]
    elif isinstance(field, Flag):
        described["type"] = "boolean"
    return described | ({} if field.default is None else {"default": field.default})
