"""A check that takes no readings is a calculation. Its file is one row of parameters."""

from dataclasses import replace

from qa.checks.declaration import REMARK, Check
from qa.checks.errors import InputError
from qa.checks.fields import Number
from qa.checks.text import Text
from qa.sheets.found import FileChoices
from qa.sheets.reading import read_readings


def is_calculation(check: Check) -> bool:
    return not check.measurements


def read_parameters(check: Check, data: bytes, choices: FileChoices | None = None) -> tuple[dict[str, str], list[Text]]:
    """As a person would type them, and the notices. They may be partial: the check says what it lacks."""
    columns = tuple(replace(each, required=False, measured=isinstance(each, Number)) for each in check.params)
    found = read_readings(replace(check, params=(), measurements=columns, leading=None), {}, data, choices)
    if len(found.readings) > 1:
        error = InputError(Text("a calculation takes one row of figures", "一次验算只能填写一行数据"))
        found.locate(error, 1)
        raise error
    return {name: typed for name, typed in found.readings[0].items() if name != REMARK.name}, found.notices
