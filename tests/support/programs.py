"""Programs that some tests need. Without one, they are skipped by name; with CI=true, they fail."""

import os
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LAB_SAMPLES = ROOT / "tests" / "data" / "lab"
SITEQA = [sys.executable, "-m", "qa.cli"]


def need(name, *alternatives, folders=()):
    search_path = os.pathsep.join([*map(str, folders), os.environ.get("PATH", "")])
    for candidate in (name, *alternatives):
        if found := shutil.which(candidate, path=search_path):
            return found
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"{name} is not installed, and CI may skip nothing that needs it")
    pytest.skip(f"{name} is not installed")


def public_sample(name):
    """Other people's files, which their licences keep out of this repository."""
    path = Path(os.environ.get("SITEQA_PUBLIC_SAMPLES", ROOT.parent / "shared" / "samples" / "public")) / name
    if not path.exists():
        pytest.skip(f"the public sample {name} is absent")
    return path
