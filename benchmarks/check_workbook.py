"""`siteqa check` against `pandas.read_excel`, each as a fresh process, on a workbook of 100,000 rows by 12 columns."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks.workbook import KIND, OTHER_CHECKS, PARAMS, write_workbook

CHECKS = {KIND: PARAMS, **OTHER_CHECKS}
PANDAS = """
import sys, time, openpyxl, pandas
started = time.perf_counter(), time.process_time()
pandas.read_excel(sys.argv[1], engine="openpyxl")
print([time.perf_counter() - started[0], time.process_time() - started[1]])
"""


@dataclass(frozen=True)
class Run:
    wall_s: float
    cpu_s: float
    peak_mb: float
    """Of the largest process: the command, or the reader that it starts."""
    output: bytes


def run(*arguments: str) -> Run:
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read() if process.stdout else b""
        usage = os.wait4(process.pid, 0)[2]
    peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_mb, output)


def check(kind: str, path: Path) -> Run:
    settings = [f"--set={name}={value}" for name, value in CHECKS[kind].items()]
    done = run("-m", "qa.cli", "check", kind, str(path), *settings, "--json")
    if json.loads(done.output or "{}").get("verdict") != "pass":
        sys.exit(f"{kind} did not pass on {path.name}")
    return done


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.xlsx"), Path(folder, "small.xlsx")
        with ProcessPoolExecutor(1) as pool:  # apart, as a child inherits its parent's peak memory
            list(pool.map(write_workbook, (large, small), (rows, rows // 10)))
        pandas_wall_s, pandas_cpu_s = json.loads(run("-c", PANDAS, str(large)).output)
        print(f"pandas.read_excel, {rows:,} rows, without start-up: {pandas_wall_s:.1f} s, CPU {pandas_cpu_s:.1f} s")
        print("Targets: at most 0.33 of that, under 500 MB, and at most 12 times the time of a tenth of the rows")
        for kind in CHECKS:
            whole, tenth = check(kind, large), check(kind, small)
            print(
                f"{kind}: {whole.wall_s:.1f} s, CPU {whole.cpu_s:.1f} s;"
                f" of pandas {whole.wall_s / pandas_wall_s:.2f}, CPU {whole.cpu_s / pandas_cpu_s:.2f};"
                f" {whole.peak_mb:.0f} MB;"
                f" of a tenth {whole.wall_s / tenth.wall_s:.1f}×, CPU {whole.cpu_s / tenth.cpu_s:.1f}×"
            )


if __name__ == "__main__":
    main()
