"""What commands read and write."""

import gc
import json
from collections.abc import Iterator
from contextlib import contextmanager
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


def to_json(data: object, *, is_long: bool = False) -> str:
    """What is too long to read by eye is not indented, which would take four times as long."""
    return json.dumps(data, ensure_ascii=False, check_circular=False, indent=None if is_long else 2)


@contextmanager
def collector_paused() -> Iterator[list[object]]:
    """A long table is millions of objects and no garbage, which the collector would search again and again.

    What is put in the list that it yields is never freed, which would only delay the command's end.
    """
    gc.disable()
    kept: list[object] = []
    kept.append(kept)
    try:
        yield kept
    finally:
        gc.freeze()  # or it would search them all at once
        gc.enable()
