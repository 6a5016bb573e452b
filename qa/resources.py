"""Finds the folders that a wheel carries inside `qa`, and a checkout keeps beside it."""

from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from types import ModuleType


def bundled_folder(name: str) -> Path:
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def modules_of(package: str) -> list[ModuleType]:
    """Imports them all, so that a new subject is found without being listed."""
    return [import_module(each.name) for each in walk_packages(import_module(package).__path__, f"{package}.")]
