"""Run as a script: a workbook on standard input, its sheets on standard output.

calamine aborts its process when memory runs out, so it gets a process of its own, with little memory.
"""

import gc
import io
import marshal
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from importers.building import fits, number_text, written
from importers.grid import tidy
from importers.limits import EXIT_DAMAGED, EXIT_TOO_LARGE

_MOST_MEMORY_BYTES = 800 * 2**20
_MOST_CPU_SECONDS = 30
_MOST_OUTPUT_BYTES = 200 * 2**20
_ROWS_AT_A_TIME = 2000


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        limits = {
            resource.RLIMIT_AS: _MOST_MEMORY_BYTES,
            resource.RLIMIT_CPU: _MOST_CPU_SECONDS,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in limits.items():
            with suppress(ValueError, OSError):  # a lower limit is in force, or the system has none of this kind
                resource.setrlimit(kind, (most, most))


def _text(value: object) -> str:
    return number_text(value) if isinstance(value, float) else tidy(str(value))


def _to_send(column: Sequence[Any]) -> Sequence[Any]:
    """Texts; or, if it holds only numbers, those, which the parent writes out while this goes on."""
    kinds = set(map(type, column))
    if bool in kinds:  # True equals 1.0, so it must not share that number's text
        return list(map(_text, column))
    return column if kinds == {float} else written(column, tidy if kinds == {str} else _text)


def _send(message: Any) -> int:
    packed = marshal.dumps(message)
    sys.stdout.buffer.write(len(packed).to_bytes(8) + packed)
    return len(packed)


def main() -> None:
    """For each sheet a tuple of its name, whether it is hidden and its merges, then runs of its rows, by column."""
    _limit_resources()
    gc.disable()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    cells = sent_bytes = 0
    for each in workbook.sheets_metadata:
        if each.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(each.name)
        _send((each.name, each.visible != SheetVisibleEnum.Visible, sheet.merged_cell_ranges or []))
        if not sheet.start or not sheet.end:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        if not fits(height, width, cells):
            sys.exit(EXIT_TOO_LARGE)
        cells += height * width
        # Rows made one at a time are quicker, but sure of their places only in a sheet that starts at A1.
        rows = iter(sheet.iter_rows() if sheet.start == (0, 0) else sheet.to_python(skip_empty_area=False))
        while batch := list(islice(rows, _ROWS_AT_A_TIME)):
            sent_bytes += _send([_to_send(column) for column in zip(*batch, strict=True)])
            if sent_bytes > _MOST_OUTPUT_BYTES:
                sys.exit(EXIT_TOO_LARGE)
    sys.stdout.buffer.flush()
    os._exit(0)  # freeing millions of cells one by one would only take time


if __name__ == "__main__":
    try:
        main()
    except MemoryError:
        sys.exit(EXIT_TOO_LARGE)
    except SystemExit:
        raise
    except BaseException:  # a panic in Rust is no Exception
        sys.exit(EXIT_DAMAGED)
