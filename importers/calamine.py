"""The values of an xlsx or xls workbook, read by calamine in a limited child process."""

import marshal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from importers.building import NUMBER_FORMAT, Draft, Drafts, percent_text, written
from importers.grid import Sheet
from importers.limits import EXIT_DAMAGED, damaged, too_complex
from importers.memo import Memo

# With this process's path, and without the package's __init__, which the worker has no use for.
_WORKER = """
import sys, types
sys.path[:] = sys.argv[2:]
package = sys.modules["importers"] = types.ModuleType("importers")
package.__path__ = [sys.argv[1]]
import runpy
runpy.run_module("importers.calamine_worker", run_name="__main__")
"""
_DID_NOT_START = 1


def read_values(data: bytes, survey: Callable[[], Drafts]) -> list[Sheet]:
    """`survey` finds what calamine leaves out, and refuses what is past the limits."""
    # Only Linux is sure to hold the worker to its memory, so only there may it start on an unmeasured workbook.
    surveyed = None if sys.platform == "linux" else survey()
    command = [sys.executable, "-I", "-S", "-c", _WORKER, sys.modules["importers"].__path__[0], *sys.path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as worker:
        assert worker.stdin and worker.stdout
        try:
            with suppress(OSError), worker.stdin:  # its exit code says why it stopped reading
                worker.stdin.write(data)
            surveyed = surveyed or survey()
            sheets = _receive(worker.stdout)
        except BaseException:
            worker.kill()
            raise
    if worker.returncode == _DID_NOT_START:
        raise ChildProcessError(f"{sys.executable} could not run the workbook reader")
    if worker.returncode:
        raise damaged() if worker.returncode == EXIT_DAMAGED else too_complex()
    drafts = {draft.sheet.name: draft for draft in surveyed}
    if len(drafts) < len(surveyed) or any(sheet.name not in drafts for sheet in sheets):
        raise damaged()  # unsurveyed, its error cells would pass for blanks
    return [_completed(sheet, drafts[sheet.name]) for sheet in sheets]


def _receive(stream: IO[bytes]) -> list[Sheet]:
    sheets: list[Sheet] = []
    while (size := int.from_bytes(stream.read(8))) and len(packed := stream.read(size)) == size:
        message = marshal.loads(packed)
        if isinstance(message, tuple):
            sheets.append(Sheet(message[0], [], message[2], is_hidden=message[1]))
        else:
            columns = (written(each, NUMBER_FORMAT.__mod__) if type(each[0]) is float else each for each in message)
            sheets[-1].rows += map(list, zip(*columns, strict=True))
    return sheets


def _completed(sheet: Sheet, draft: Draft) -> Sheet:
    sheet.hidden_rows, sheet.aggregates, draft.sheet = draft.sheet.hidden_rows, draft.sheet.aggregates, sheet
    percentages = Memo(percent_text)
    for row, column in draft.percentages:
        if number := sheet.at(row, column):
            sheet.rows[row][column] = percentages[number]
    for (row, column), text in draft.faults.items():
        draft.put(row, column, text)
    return sheet
