"""The fields that the API's schemas are made of. Typed values are read by the same fields as the forms'."""

from collections.abc import Collection, Iterable
from datetime import date
from typing import Any

from marshmallow import Schema, fields, validate

from qa.checks.describe import json_schema
from qa.checks.fields import Choice, Day, Field, Moment
from qa.checks.text import Text

ID = validate.Range(1, 999_999_999)
_MOST_IDS = 5000
_FORMATS = {Day: "date", Moment: "date-time"}


class _Declared(fields.Raw):
    """Passed on as it was sent, for the operation to parse."""

    def _serialize(self, value: Any, attr: str | None, obj: Any, **kwargs: Any) -> Any:
        return value.isoformat() if isinstance(value, date) else value


class _InLanguage(fields.String):
    """One language of a `Text`, or of one stored by language. An empty one is null."""

    def __init__(self, language: str, **options: Any) -> None:
        super().__init__(**options)
        self.language = language

    def _serialize(self, value: Any, attr: str | None, obj: Any, **kwargs: Any) -> str | None:
        if not value:
            return None
        return (value if isinstance(value, Text) else Text(**value)).to(self.language)


class _IdOf(fields.Integer):
    def _serialize(self, value: Any, attr: str | None, obj: Any, **kwargs: Any) -> int:
        return int(value.id)


class Extended:
    """A row with more attributes, so that one schema can show both."""

    def __init__(self, row: object, /, **more: object) -> None:
        self._row = row
        vars(self).update(more)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._row, name)


def declared(*each_field: Field) -> Any:
    """A base schema with these declared fields."""
    return Schema.from_dict({each.name: _declared(each) for each in each_field})


def _declared(field: Field) -> fields.Raw:
    described = json_schema([field])["properties"][field.name]
    if type(field) in _FORMATS:
        described["format"] = _FORMATS[type(field)]
    if "enum" in described and not field.required:
        described["enum"].append(None)
    return _Declared(required=field.required, allow_none=not field.required, metadata=described)


def values_of(owners: Iterable[str], part: str, *, beside: Collection[Field] = (), **options: Any) -> fields.Dict:
    """Values by name, as the schema `OWNER.part` lists them. They may not stand in for the fields `beside` them."""
    schemas = [{"$ref": f"#/components/schemas/{owner}.{part}"} for owner in owners]

    def refuse_misplaced(values: dict[str, object]) -> None:
        for name in values:
            validate.NoneOf([each.name for each in beside], error="{input} does not belong in here.")(name)

    return fields.Dict(validate=refuse_misplaced, metadata={"anyOf": schemas}, **options)


def row_id(**options: Any) -> fields.Integer:
    return fields.Integer(strict=True, validate=ID, **options)


def row_ids(**options: Any) -> "fields.List[int]":
    return fields.List(row_id(), validate=validate.Length(max=_MOST_IDS), **options)


def ids_of(attribute: str) -> "fields.List[int]":
    return fields.List(_IdOf(), attribute=attribute, dump_only=True)


def seen_version(**options: Any) -> fields.Integer:
    return row_id(metadata={"description": "The version that you saw. If it has changed, the reply is 409"}, **options)


def one_of(choice: Choice, **options: Any) -> fields.String:
    return fields.String(validate=validate.OneOf([option.value for option in choice.options]), **options)


def many(schema: type[Schema], description: str = "") -> "fields.List[Any]":
    return fields.List(fields.Nested(schema), metadata={"description": description} if description else None)


def user_name(attribute: str, *, allow_none: bool = False) -> fields.String:
    return fields.String(attribute=f"{attribute}.name", dump_default=None, allow_none=allow_none)


def text(attribute: str, *, allow_none: bool = False) -> tuple[fields.String, fields.String]:
    """In English and in Chinese, for `NAME` and `NAME_zh`."""
    options: dict[str, Any] = {"attribute": attribute, "dump_only": True, "allow_none": allow_none}
    return _InLanguage("en", **options), _InLanguage("zh", **options)


def texts(attribute: str) -> tuple["fields.List[str]", "fields.List[str]"]:
    """As `text`, for a list."""
    options: dict[str, Any] = {"attribute": attribute, "dump_only": True}
    return fields.List(_InLanguage("en"), **options), fields.List(_InLanguage("zh"), **options)
