"""The compound file that wraps an xls workbook, or an encrypted xlsx: a small file system of chained sectors."""

import struct
from collections.abc import Sequence
from itertools import chain

SIGNATURE = b"\xd0\xcf\x11\xe0"

_LAST_SECTOR = 0xFFFFFFFA
_ENTRY_BYTES = 128
_MINI_SECTOR_BYTES = 64


class CompoundFile:
    """It raises ValueError, LookupError or struct.error if the file is not whole."""

    def __init__(self, data: bytes) -> None:
        (shift,) = struct.unpack_from("<H", data, 30)
        directory, _, self.mini_below_bytes, self.mini_table, _, more, _ = struct.unpack_from("<7I", data, 48)
        if shift not in (9, 12):
            raise ValueError("no such sector size")
        self.sector_bytes = 1 << shift
        self.body = memoryview(data)[self.sector_bytes :]
        self.table = self._allocation_table(_numbers(data[76:512]), more)
        entries = self._read(directory)
        self.entries: dict[str, tuple[int, int]] = {}
        for at in range(0, len(entries), _ENTRY_BYTES):
            name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0].lower()
            self.entries.setdefault(name if at else "", struct.unpack_from("<II", entries, at + 116))

    def stream(self, name: str) -> bytes:
        first, size = self.entries[name]
        if size >= self.mini_below_bytes:
            content = self._read(first)
        else:
            mini_sectors, table = memoryview(self._read(self.entries[""][0])), _numbers(self._read(self.mini_table))
            content = _follow(first, table, mini_sectors, _MINI_SECTOR_BYTES)
        if len(content) < size:
            raise ValueError("the stream is cut short")
        return content[:size]

    def _allocation_table(self, places: list[int], more: int) -> list[int]:
        most = len(self.body) // self.sector_bytes + 1
        while more < _LAST_SECTOR:
            *further, more = _numbers(self._sector(more))
            places += further
            if len(places) > most:
                raise ValueError("the sectors run in a circle")
        needed = places[: most // (self.sector_bytes // 4) + 1]
        return list(chain.from_iterable(_numbers(self._sector(at)) for at in needed if at < _LAST_SECTOR))

    def _sector(self, number: int) -> bytes:
        return bytes(self.body[number * self.sector_bytes : (number + 1) * self.sector_bytes])

    def _read(self, first: int) -> bytes:
        return _follow(first, self.table, self.body, self.sector_bytes)


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack(f"<{len(data) // 4}I", data))


def _follow(sector: int, table: Sequence[int], body: memoryview, sector_bytes: int) -> bytes:
    parts: dict[int, memoryview] = {}
    while sector < _LAST_SECTOR:
        if sector in parts or sector * sector_bytes >= len(body):
            raise ValueError("the sectors run in a circle, or past the end")
        parts[sector] = body[sector * sector_bytes : (sector + 1) * sector_bytes]
        sector = table[sector]
    return b"".join(parts.values())
