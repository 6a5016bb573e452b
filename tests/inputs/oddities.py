"""Values that a database, a parser or a format is apt to choke on, and each place in a request that can take one."""

import random
from dataclasses import replace
from urllib.parse import quote

UNSTORABLE = "a\x00\ud800"
"""PostgreSQL takes no NUL, and UTF-8 no lone surrogate."""
BEYOND_POSTGRESQL = ("a\x00", "2147483648", random.Random(0).randbytes(5000).hex())
"""The last is too long for an index, even compressed."""
TEXTS = (
    "\ud800",
    "9" * 5000,  # too long for `int`
    "NaN",
    "1e999",
    "²",
    "-1",
    " ",
    "0001-01-01",
    "9999-12-31T23:59:59-23:59",
    "{x}%s\r\n../",
)
IN_JSON = (2**31, 10**400, float("nan"), float("-inf"), 1e308, 0, None, True, [], [{"\x00": "\ud800"}], {"{x}": {}})


def places_in(sending, routes):
    """Yields each place's name, whether it takes only text, and a function that puts a value there."""
    for name, value in routes.match(sending.path, sending.method)[1].items():
        if isinstance(value, str):
            before, _, after = sending.path.rpartition(value)
            yield (
                f"path {name}",
                True,
                lambda odd, b=before, a=after: replace(sending, path=b + quote(odd, errors="surrogatepass") + a),
            )
    for part in ("query", "form"):
        for name in (values := getattr(sending, part) or {}):
            yield f"{part} {name}", True, lambda odd, p=part, v=values, n=name: replace(sending, **{p: v | {n: odd}})
    for control, (name, content) in sending.files.items():
        yield f"name of {control}", True, lambda odd, c=control, f=content: replace(sending, files={c: (odd, f)})
        yield (
            f"end of {control}",
            True,
            lambda odd, c=control, n=name, f=content: replace(
                sending, files={c: (n, f + odd.encode(errors="surrogatepass"))}
            ),
        )
    if sending.json is not None:
        for path, is_key, put in _within(sending.json, "json"):
            yield path, is_key, lambda odd, put=put: replace(sending, json=put(odd))


def _within(value, path):
    yield path, False, lambda odd: odd
    if isinstance(value, dict):
        yield f"a name in {path}", True, lambda odd: value | {odd: next(iter(value.values()), "A")}
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        for inner, is_key, put in _within(child, f"{path}.{key}"):
            yield inner, is_key, lambda odd, key=key, put=put: _with(value, key, put(odd))


def _with(container, key, value):
    changed = container.copy()
    changed[key] = value
    return changed
