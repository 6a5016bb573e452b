"""Names for files that leave the product, which are made of what users typed."""

import re

_LONGEST_STEM_BYTES = 150
_FORBIDDEN = re.compile(r'[\\/:*?"<>|]')
_SUFFIX = re.compile(r"\.\w{1,11}$")
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)")


def safe_name(stem: str, suffix: str) -> str:
    """With no folder in it, and nothing that Windows refuses."""
    stem, suffix = (_FORBIDDEN.sub("_", "".join(filter(str.isprintable, each))) for each in (stem, suffix[:12]))
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(" .") or "_"
    name = (stem + suffix).rstrip(" .")
    return f"_{name}" if _DEVICE.match(name) else name


def safe_whole_name(name: str) -> str:
    suffix = _SUFFIX.search(name)
    return safe_name(name[: suffix.start()], suffix[0]) if suffix else safe_name(name, "")
