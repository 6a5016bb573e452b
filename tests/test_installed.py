"""Installed outside the checkout, the product must find its templates, migrations, styles and font."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.support.programs import LAB_SAMPLES, ROOT, need
from tests.support.server import serving

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def from_wheel(folder):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def from_git(folder):
    copy = shutil.copytree(ROOT, folder / "repository", ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache"))
    git = [need("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        subprocess.run([*git, *command], cwd=copy, check=True)
    return f"git+{copy.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_an_installed_copy_works(source, tmp_path):
    # An empty environment that borrows the dependencies, but not the checkout, from this one.
    venv.create(environment := tmp_path / "environment")
    paths = sysconfig.get_paths("venv", vars={"base": environment, "platbase": environment})
    (Path(paths["purelib"]) / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python = shutil.which("python", path=paths["scripts"])
    subprocess.run(
        [python, *PIP[1:], "install", *OFFLINE, "--ignore-installed", source(tmp_path)], check=True, cwd=tmp_path
    )
    siteqa = shutil.which("siteqa", path=paths["scripts"])

    where = subprocess.run(
        [python, "-c", "import qa; print(qa.__file__)"], cwd=tmp_path, capture_output=True, check=True
    )
    assert os.fsdecode(where.stdout).startswith(str(environment))
    subprocess.run(
        [siteqa, "check", "pull-off-lab", LAB_SAMPLES / "pull-off-form.xlsx", "--pdf", "r.pdf"],
        cwd=tmp_path,
        check=True,
    )
    assert b"WenQuanYi" in (tmp_path / "r.pdf").read_bytes()
    with serving([siteqa, "demo"], tmp_path / "data", cwd=tmp_path) as (address, printed_until):
        assert "demo-inspector" in printed_until("SiteQA is at")
        fetch = build_opener(ProxyHandler({})).open
        assert "登录" in fetch(f"{address}/login").read().decode()
        assert [fetch(address + path).status for path in ("/static/site.css", "/static/upload.js", "/api/docs/")] == [
            200
        ] * 3
