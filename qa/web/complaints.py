"""marshmallow's complaints about a request's shape, which it makes in English only."""

import re

from qa.checks.text import Text

_IN_CHINESE = {
    r"Missing data for required field\.": "此项必填",
    r"Field may not be null\.": "不能为 null",
    r"Unknown field\.": "没有该字段",
    r"Not a valid string\.": "应为文字",
    r"Not a valid integer\.": "应为整数",
    r"Not a valid boolean\.": "应为 true 或 false",
    r"Not a valid UUID\.": "应为 UUID",
    r"Not a valid list\.": "应为列表",
    r"Not a valid (?:aware )?datetime\.": "应为带时区的时间，如 2026-03-05T14:30:00+08:00",
    r"Not a valid mapping type\.|Invalid (?:input )?type\.": "应为 JSON 对象",
    r"Must be one of: (.*)\.": r"可选：\1",
    r"Must be greater than or equal to (.*) and less than or equal to (.*)\.": r"应在 \1 至 \2 之间",
    r"Must be greater than or equal to (.*)\.": r"不能小于 \1",
    r"Length must be between (.*) and (.*)\.": r"应有 \1 至 \2 项",
    r"Longer than maximum length (.*)\.": r"不能超过 \1 项",
    r"(.*) does not belong in here\.": r"\1 不应写在此处",
}


def in_both_languages(complaints: object) -> Text:
    """The first of them."""
    complaint = str(complaints[0] if isinstance(complaints, list) else complaints)
    for english, chinese in _IN_CHINESE.items():
        if match := re.fullmatch(english, complaint):
            return Text(complaint, match.expand(chinese))
    return Text(complaint, "取值无效")
