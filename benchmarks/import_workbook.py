"""`siteqa import` into a new SQLite database against `pandas.read_excel`, on a workbook of 100,000 by 12 cells."""

import argparse
import json
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.check_workbook import CHECKS, PANDAS, Run, run
from benchmarks.workbook import write_workbook

_PREPARE = """
import json, sys
from qa.site import accounts, projects
from qa.site.inspections.opening import open_inspection
from qa.site.installation import open_database
database = open_database()
user = accounts.add_user(database, "lab", "a benchmark's password", is_admin=True)
project = projects.create_project(database, user, {"code": "B", "name": "Benchmark"})
open_inspection(database, user, project.id, sys.argv[1], json.loads(sys.argv[2]))
"""
_OPEN_PAGE = """
import re
from qa.web import create_app
client = create_app().test_client()
token = re.search('name="csrf_token" value="([^"]+)"', client.get("/login").text)[1]
client.post("/login", data={"name": "lab", "password": "a benchmark's password", "csrf_token": token})
page = client.get("/inspections/1")
print(len(page.data) if page.status_code == 200 else "")
"""


def imported(path: Path, expected: int) -> Run:
    done = run("-m", "qa.cli", "import", "B", str(path), "--user", "lab", "--into", "1", "--json")
    summary = json.loads(done.output or "{}").get("summary")
    if not summary or (summary["added"], summary["targets"][0]["verdict"]) != (expected, "pass"):
        sys.exit(f"{path.name} did not add {expected} readings that pass")
    return done


def into_new_database(kind: str, path: Path, rows: int) -> Run:
    os.environ["SITEQA_DATA"] = tempfile.mkdtemp(dir=path.parent)
    run("-c", _PREPARE, kind, json.dumps(CHECKS[kind]))
    return imported(path, rows)


def described(done: Run) -> str:
    return f"{done.wall_s:.1f} s, CPU {done.cpu_s:.1f} s, {done.peak_mb:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--kind", choices=CHECKS, action="append")
    options = parser.parse_args()
    os.environ.pop("SITEQA_DATABASE_URL", None)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed product is not compiled at each start
    with tempfile.TemporaryDirectory() as folder:
        sizes = {Path(folder, "small.xlsx"): options.rows // 10, Path(folder, "large.xlsx"): options.rows}
        with ProcessPoolExecutor(1) as pool:  # apart, as a child inherits its parent's peak memory
            list(pool.map(write_workbook, sizes, sizes.values()))
        _, large = sizes
        wall_s, cpu_s = json.loads(run("-c", PANDAS, str(large)).output)
        print(f"pandas.read_excel, {options.rows:,} rows, without start-up: {wall_s:.1f} s, CPU {cpu_s:.1f} s")
        print("Targets: at most 0.50 of that, under 500 MB, and at most 12 times the time of a tenth of the rows")
        for kind in options.kind or CHECKS:
            tenth, whole = (into_new_database(kind, path, rows) for path, rows in sizes.items())
            print(f"{kind}: {described(whole)}")
            print(f"  of pandas: {whole.wall_s / wall_s:.2f}, CPU {whole.cpu_s / cpu_s:.2f}")
            print(f"  of a tenth: {whole.wall_s / tenth.wall_s:.1f}×, CPU {whole.cpu_s / tenth.cpu_s:.1f}×")
            print(f"  the same file again: {described(imported(large, 0))}")
            page = run("-c", _OPEN_PAGE)
            print(f"  its page, with start-up and login: {described(page)}; {int(page.output) / 1000:.0f} kB")


if __name__ == "__main__":
    main()
