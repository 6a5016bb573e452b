"""A typical record renders within 10 times a bare one-page reportlab table.

The records are the demo's, as issued: with a number and a QR code, and before their signatures.
"""

import io
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from reportlab.lib.pagesizes import A4
from reportlab.platypus import SimpleDocTemplate, Table
from sqlalchemy import select

from qa.cli.demo import prepare_demo
from qa.records.font import font_name
from qa.records.forms import all_forms
from qa.records.issue import Issue
from qa.site.inspections.tables import Inspection
from qa.site.installation import open_database, sqlite_url
from qa.site.projects import Project

ROUNDS, MOST_RATIO = 30, 10
ISSUE = Issue("DEMO-2026-0001", "2026-06-01 10:00", f"https://qa.example/verify/{'0f' * 16}", "9f" * 32)
LATIN, CHINESE = "bare table, Helvetica", "bare table, the records' Chinese font"


def bare_table(font: str, word: str) -> None:
    """35 rows of 6 cells, which fill one page."""
    rows = [[f"{word} {row}.{column}" for column in range(6)] for row in range(35)]
    style = [("FONT", (0, 0), (-1, -1), font, 9), ("GRID", (0, 0), (-1, -1), 0.5, "black")]
    SimpleDocTemplate(io.BytesIO(), pagesize=A4).build([Table(rows, style=style)])


def cpu_ms(jobs: dict[str, Callable[[], object]]) -> dict[str, float]:
    """Medians. The jobs take turns, so that a busy moment falls on all alike."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            start = time.process_time()
            job()
            times[name].append(1000 * (time.process_time() - start))
    return {name: median(each) for name, each in times.items()}


def main() -> int:
    jobs: dict[str, Callable[[], object]] = {
        LATIN: partial(bare_table, "Helvetica", "Point"),
        CHINESE: partial(bare_table, font_name(), "测点"),
    }
    with TemporaryDirectory() as folder:
        database = open_database(sqlite_url(Path(folder)))
        prepare_demo(database)
        with database.read() as session:
            project = session.scalars(select(Project)).one()
            cores, ropes = (
                session.scalars(select(Inspection).filter_by(kind=kind).order_by(Inspection.id)).first()
                for kind in ("layer-thickness", "rope-tensioning")
            )
            assert cores and ropes and cores.lot_id
            for kind, subject_id in (
                ("inspection-report", cores.id),
                ("tensioning-log", ropes.id),
                ("lot-acceptance", cores.lot_id),
            ):
                form = all_forms()[kind]
                jobs[kind] = partial(form.render, session, form.snapshot(session, project, subject_id, ""), "zh", ISSUE)
            took = cpu_ms(jobs)
        database.close()
    for name, each in took.items():
        print(f"{name:40}{each:7.1f} ms{each / took[LATIN]:7.1f} × Helvetica's{each / took[CHINESE]:7.1f} × the font's")
    worst = max(took.values()) / took[LATIN]
    print(f"Slowest record: {worst:.1f} times the bare table; the target is at most {MOST_RATIO}.")
    return int(worst > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
