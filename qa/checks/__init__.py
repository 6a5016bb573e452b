"""The checks. Any module in a standard's package that declares a Check is found without being listed."""

import pkgutil
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import import_module
from pathlib import Path

from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.result import Result
from qa.checks.text import COMMA, Text, quoted

_found_so_far: dict[str, Check] = {}


@cache
def all_checks() -> Mapping[str, Check]:
    modules = [import_module(module.name) for module in pkgutil.walk_packages(__path__, f"{__name__}.")]
    found = {each.kind: each for module in modules for each in vars(module).values() if isinstance(each, Check)}
    return dict(sorted(found.items()))


def _found_alone(kind: str) -> Check | None:
    """In the modules that spell its name. To load all the checks takes longer than the rest of `siteqa check`."""
    spelt, stem = f'"{kind}"'.encode(errors="replace"), kind.replace("-", "_")
    for path in sorted(Path(__file__).parent.glob("*/[!_.]*.py"), key=lambda path: (path.stem != stem, path)):
        if spelt in path.read_bytes():
            for each in vars(import_module(f"{__name__}.{path.parent.name}.{path.stem}")).values():
                if isinstance(each, Check) and each.kind == kind:
                    return _found_so_far.setdefault(kind, each)
    return None


def get_check(kind: str) -> Check:
    are_all_loaded = all_checks.cache_info().currsize
    if isinstance(kind, str) and not are_all_loaded and (found := _found_so_far.get(kind) or _found_alone(kind)):
        return found
    checks = all_checks()
    if not isinstance(kind, str) or kind not in checks:
        problem = Text("there is no check {kind}; the checks are {known}", "没有检验项目{kind}，可选：{known}")
        raise InputError(problem.format(kind=quoted(kind), known=COMMA.join(checks)), "kind")
    return checks[kind]


def evaluate(kind: str, params: Typed | None = None, readings: Iterable[Typed] | None = None) -> Result:
    """Judge readings by a check. Values may be strings, numbers or booleans; bad ones raise InputError."""
    return get_check(kind).evaluate({} if params is None else params, () if readings is None else readings)
