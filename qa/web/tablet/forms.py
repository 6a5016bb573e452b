"""A check's fields as data, from which the tablet builds its forms and gives its hints with no signal."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields as parts_of
from dataclasses import is_dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from qa.checks import get_check, units
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field, Flag, Label, Number
from qa.checks.text import EMPTY
from qa.site.inspections.opening import own_fields

Data = dict[str, Any]


def as_data(value: Any) -> Any:
    """A `Text` keeps both languages, so that the switch works offline."""
    if is_dataclass(value):
        return {part.name: as_data(getattr(value, part.name)) for part in parts_of(value)} if value != EMPTY else None
    if isinstance(value, Mapping):
        return {name: as_data(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [as_data(each) for each in value]
    return float(value) if isinstance(value, Fraction) else value


def field_data(field: Field) -> Data:
    shared = ("name", "widget", "label", "required", "excused_by", "default", "hint", "secondary", "carried", "guide")
    data = {name: getattr(field, name) for name in (*shared, "measured")}
    if isinstance(field, Number):
        data |= {name: getattr(field, name) for name in ("unit", "whole", "zero_allowed", "prefix")}
        spellings = [field.unit, *units.alternatives(field.unit)]
        data["plausible"] = Fraction(field.low), Fraction(field.high)
        data["factors"] = {each: units.factor(each, field.unit) for each in spellings}
    elif isinstance(field, Choice):
        data |= {"unit": field.unit, "options": [{"value": each.value, "label": each.label} for each in field.options]}
    elif isinstance(field, Label):
        data |= {"counts_up": field.counts_up, "longest": field.longest}
    return {name: each for name, each in as_data(data).items() if each}


def columns_data(check: Check, params: Typed) -> list[Data]:
    return _columns_data(check.kind, json.dumps(params, sort_keys=True))


@lru_cache(maxsize=512)
def _columns_data(kind: str, params_json: str) -> list[Data]:
    check, params = get_check(kind), json.loads(params_json)
    return [field_data(column) for column in check.columns_for(params)]


@lru_cache(maxsize=512)
def start_form_data(kind: str, stated_json: str) -> Data:
    """The parameters left to the inspector, and the columns as far as the stated ones settle them."""
    check, stated = get_check(kind), json.loads(stated_json)
    own, columns = own_fields(check, stated, stated), check.columns_for(stated)
    return {
        "params": [field_data(each) | {"moves_limits": _moves_limits(check, stated, each, columns)} for each in own],
        "columns": [field_data(column) for column in columns],
    }


def _moves_limits(check: Check, stated: Typed, param: Field, columns: list[Field]) -> bool:
    """If it is given offline, the tablet shows no band until the server has worked out the right one."""
    try:
        return any(check.columns_for({**stated, param.name: value}) != columns for value in _trials(param))
    except InputError:
        return True


def _trials(param: Field) -> Iterator[str]:
    if isinstance(param, Number):
        yield from (param.low, param.high)
    elif isinstance(param, Choice):
        yield from (option.value for option in param.options)
    elif isinstance(param, Flag):
        yield "yes"
