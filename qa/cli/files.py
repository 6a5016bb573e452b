"""What commands read and write."""

import json
from pathlib import Path

from importers import MAX_BYTES
from qa.checks.errors import InputError
from qa.checks.text import Text


def read_file(file: Path) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            Text("cannot read {path}: {why}", "无法读取 {path}：{why}").format(path=file, why=error.strerror)
        ) from None


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            Text("cannot write {path}: {why}", "无法写入 {path}：{why}").format(path=path, why=error.strerror)
        ) from None


def to_json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2)
