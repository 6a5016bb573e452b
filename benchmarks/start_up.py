"""`siteqa check` on a small CSV against `python -c "import pandas"`, each as a whole process."""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.check_workbook import Run, run

# By kind: its parameters, its headings and a row. No table prints a factor for twelve, so the first three load scipy.
_ROWS = 12
CASES = {
    "characteristic-value": ("confidence=0.75 required=2 unit=MPa", "试件编号,强度（MPa）", "S{n},3.{n}"),
    "self-weight": ("effect=unfavourable", "试件编号,weight", "S{n},18.{n}"),
    "frp": ("product=carbon-fabric-II scope=type", "试件编号,抗拉强度（MPa）", "S{n},35{n:02}"),
    "pull-off-lab": ("", "组号,试件编号,破坏荷载（kN）,破坏形式", "A,{n},3.{n},基材内聚破坏"),
    "layer-thickness": ("system=ecc design_mm=15 places=30", "测点,实测厚度（mm）", "{n},15.{n}"),
    "rope-tensile": ("steel=galvanised grade_mpa=1650 diameter_mm=3", "试件编号,破断拉力（kN）", "S{n},8.{n}"),
    "detailing": ("method=ecc-overlay", "layer_mm", "2{n:02}e-1"),
}


def check(kind: str, path: Path) -> Run:
    done = run(
        "-m", "qa.cli", "check", kind, str(path), *(f"--set={each}" for each in CASES[kind][0].split()), "--json"
    )
    if "verdict" not in json.loads(done.output or "{}"):
        sys.exit(f"{kind} gave no verdict")
    return done


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    runs = parser.parse_args().runs
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed product is not compiled at each start
    print(f'Target: at most 1.5 times python -c "import pandas". Medians of {runs} runs, taken in turn.')
    with tempfile.TemporaryDirectory() as folder:
        for kind, (_, headings, row) in CASES.items():
            path = Path(folder, f"{kind}.csv")
            path.write_text(
                "".join(f"{line}\n" for line in [headings, *(row.format(n=n + 1) for n in range(_ROWS))]), "utf-8"
            )
            _, *pairs = [(check(kind, path), run("-c", "import pandas")) for _ in range(1 + runs)]  # one to warm up
            own_s, pandas_s = (median(each.wall_s for each in side) for side in zip(*pairs, strict=True))
            own_cpu_s, pandas_cpu_s = (median(each.cpu_s for each in side) for side in zip(*pairs, strict=True))
            print(
                f"{kind}: {own_s:.2f} s, pandas {pandas_s:.2f} s;"
                f" {own_s / pandas_s:.2f}×, CPU {own_cpu_s / pandas_cpu_s:.2f}×"
            )


if __name__ == "__main__":
    main()
